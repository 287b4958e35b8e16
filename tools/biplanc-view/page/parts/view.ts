import type { TemplateResult } from 'lit';
import type { Part } from '../state';

export interface View {
  draw(part: Part): TemplateResult;
  /** The quantities that the drawing shows or works, so that they need no field. */
  covers?: RegExp;
}
