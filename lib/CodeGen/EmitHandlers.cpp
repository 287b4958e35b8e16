//===- EmitHandlers.cpp - Setting and running handlers --------------------===//
//
// Sema knows every function that can be a handler, so each is called directly.
// Each that can be a timer has a period and a count of its own. An interrupt
// line records its handler only if the program can give it more than one.
//
//===----------------------------------------------------------------------===//

#include "CodeGen/FunctionEmitter.h"
#include "Sema/Analyses.h"

using namespace llvm;

namespace biplanc::codegen {

static constexpr int64_t EdgeCount = 3;

static Value *timerPeriod(ModuleEmitter &ME, const sema::Function &F) {
  return ME.variable("timer.period." + F.Name, ME.NumberTy);
}

/// 0 while the timer is off.
static Value *timerLeft(ModuleEmitter &ME, const sema::Function &F) {
  return ME.variable("timer.left." + F.Name, ME.NumberTy);
}

static Value *handlerHasRun(ModuleEmitter &ME) {
  return ME.variable("handlers.ran", ME.ByteTy);
}

static std::map<unsigned, sema::FunctionSet>
handlersByLine(const ModuleEmitter &ME) {
  const sema::DeviceUse &Use = ME.Program.Devices;
  std::map<unsigned, sema::FunctionSet> ByLine;
  for (const auto &[Pin, Handlers] : Use.HandlersOfPin)
    ByLine[Use.InterruptLines.unitOf(Pin).value_or(Pin)].set_union(Handlers);
  return ByLine;
}

/// Holds a position in PinHandlers for each line. Null if no line needs that.
static GlobalVariable *chosenHandlers(ModuleEmitter &ME) {
  std::map<unsigned, sema::FunctionSet> ByLine = handlersByLine(ME);
  if (all_of(ByLine, [](const auto &Line) { return Line.second.size() <= 1; }))
    return nullptr;
  unsigned Bits = isUInt<8>(ME.Program.Devices.PinHandlers.size()) ? 8 : 16;
  return ME.variable("handlers.chosen",
                     ArrayType::get(IntegerType::get(ME.Context, Bits),
                                    ByLine.rbegin()->first + 1));
}

FunctionEmitter::HandlerChoice
FunctionEmitter::emitHandlerChoice(const sema::System &E) {
  if (const auto *Named = dyn_cast<sema::FunctionValue>(E.Operands.back()))
    return {ME.flag(false), {{Named->Named, ME.flag(true)}}};
  Value *Number = emitNumber(E.Operands.back());
  HandlerChoice Choice = {B.CreateIsNull(Number), {}};
  Value *IsAny = Choice.IsNull;
  for (const sema::Function *F : sema::handlersSetBy(E, ME.Program)) {
    Choice.IsEach.emplace_back(F, B.CreateICmpEQ(Number, ME.valueOf(*F)));
    IsAny = B.CreateOr(IsAny, Choice.IsEach.back().second);
  }
  check(IsAny, {Demand::Handler, E.Loc, {Number}});
  return Choice;
}

void FunctionEmitter::emitTimerOn(const sema::System &E) {
  Value *Ms = B.CreateBinaryIntrinsic(Intrinsic::smax,
                                      emitNumber(E.Operands[0]), ME.number(0));
  HandlerChoice Choice = emitHandlerChoice(E);
  auto Set = [&](const sema::Function &F, Value *Period) {
    storeTo(timerPeriod(ME, F), Period, /*IsShared=*/true);
    storeTo(timerLeft(ME, F), Period, /*IsShared=*/true);
  };
  offerHandlersATurn();
  withHandlersHeld(/*IsNeeded=*/true, [&] {
    for (auto [F, IsIt] : Choice.IsEach)
      emitIf(IsIt, [&, F] { Set(*F, Ms); });
    emitIf(Choice.IsNull, [&] {
      for (const sema::Function *F : ME.Program.Devices.TimerHandlers) {
        Value *Period =
            loadFrom(timerPeriod(ME, *F), ME.NumberTy, /*IsShared=*/true);
        emitIf(B.CreateOr(B.CreateIsNull(Ms), B.CreateICmpEQ(Period, Ms)),
               [&] { Set(*F, ME.number(0)); });
      }
    });
    return nullptr;
  });
}

void FunctionEmitter::emitPinOn(const sema::System &E) {
  const sema::DeviceUse &Use = ME.Program.Devices;
  Value *Number = emitNumber(E.Operands[0]);
  Value *Edge = emitNumber(E.Operands[1]);
  HandlerChoice Choice = emitHandlerChoice(E);
  Test OfPin = {Demand::InterruptPin, E.Loc, {Number}};
  Value *Pin = chipPin(OfPin);
  Value *Line = unitOfPin("table.lines", Use.InterruptLines, OfPin);
  check(B.CreateICmpULT(B.CreateSub(Edge, ME.number(1)), ME.number(EdgeCount)),
        {Demand::Edge, E.Loc, {Edge, ME.number(EdgeCount)}});
  if (Use.PinHandlers.empty())
    return;
  offerHandlersATurn();
  withHandlersHeld(/*IsNeeded=*/true, [&] {
    if (GlobalVariable *Chosen = chosenHandlers(ME)) {
      Type *PositionTy = Chosen->getValueType()->getArrayElementType();
      Value *Position = ConstantInt::get(PositionTy, 0);
      for (auto [F, IsIt] : Choice.IsEach)
        Position = B.CreateSelect(
            IsIt,
            ConstantInt::get(PositionTy, find(Use.PinHandlers, F) -
                                             Use.PinHandlers.begin()),
            Position);
      storeTo(B.CreateInBoundsGEP(PositionTy, Chosen,
                                  B.CreateZExt(Line, ME.SizeTy)),
              Position, /*IsShared=*/true);
    }
    return callRuntime(
        "hal_pin_listen",
        {Pin, Line, B.CreateSelect(Choice.IsNull, ME.number(0), Edge)});
  });
}

void FunctionEmitter::emitSleep() {
  Value *Before = callRuntime("hal_hold");
  if (ME.Program.Devices.hasHandlers()) {
    B.CreateStore(B.getInt8(0), handlerHasRun(ME), /*isVolatile=*/true);
    BasicBlock *Idle = createBlock("sleep");
    BasicBlock *Awake = createBlock("awake");
    enterBlock(Idle);
    callRuntime("hal_idle");
    Value *HasRun =
        B.CreateLoad(ME.ByteTy, handlerHasRun(ME), /*isVolatile=*/true);
    B.CreateCondBr(B.CreateIsNull(HasRun), Idle, Awake);
    enterBlock(Awake);
  } else {
    // The handler is C's, if there is one.
    callRuntime("hal_idle");
  }
  callRuntime("hal_release", Before);
}

void FunctionEmitter::callHandler(const sema::Function &F) {
  // The interrupted code may be half way through changing these. It
  // changes the loans indivisibly if a handler can look a string up in them.
  SmallVector<StringRef, 2> Hidden = {"call.depth"};
  if (!ME.Program.Devices.OfHandlers.StringTable)
    Hidden.push_back("loans.newest");
  for (StringRef Name : Hidden) {
    if (GlobalVariable *G = ME.M.getNamedGlobal(Name)) {
      preserve(G, G->getValueType());
      B.CreateStore(Constant::getNullValue(G->getValueType()), G);
    }
  }
  SmallVector<Operand> Operands;
  for (const sema::Variable *Parameter : F.Parameters)
    Operands.push_back({{},
                        Parameter->Default
                            ? ME.constantValue(Parameter->Default)
                            : ME.number(0)});
  if (F.PassedArguments)
    Operands.push_back(packArguments({}, ME.number(0)));
  callFunction(F, Operands, F.Loc);
  restorePreserved(0);
  Preserved.clear();
  if (ME.Needed.has(Form::Sleep))
    B.CreateStore(B.getInt8(1), handlerHasRun(ME));
}

void FunctionEmitter::emitTimerDispatch() {
  Value *Elapsed = Fn->getArg(0);
  for (const sema::Function *F : ME.Program.Devices.TimerHandlers) {
    Value *Left = B.CreateLoad(ME.NumberTy, timerLeft(ME, *F));
    auto CountDown = [&] {
      return B.CreateStore(B.CreateSub(Left, Elapsed), timerLeft(ME, *F));
    };
    // A late call keeps to the beat, but whole periods are not made up for.
    auto Ring = [&] {
      Value *Period = B.CreateLoad(ME.NumberTy, timerPeriod(ME, *F));
      Value *Late = B.CreateSub(Elapsed, Left);
      B.CreateStore(B.CreateSelect(B.CreateICmpULT(Late, Period),
                                   B.CreateSub(Period, Late), Period),
                    timerLeft(ME, *F));
      callHandler(*F);
      return nullptr;
    };
    emitIf(B.CreateIsNotNull(Left),
           [&] { choose(B.CreateICmpUGT(Left, Elapsed), CountDown, Ring); });
  }
}

void FunctionEmitter::emitLineDispatch() {
  const sema::FunctionSet &Handlers = ME.Program.Devices.PinHandlers;
  BasicBlock *Done = createBlock("done");
  SmallVector<BasicBlock *> Calls;
  for (const sema::Function *F : Handlers)
    Calls.push_back(createBlock("run." + F->Name));
  auto CallOf = [&](const sema::Function *F) {
    return Calls[find(Handlers, F) - Handlers.begin()];
  };

  if (ME.Program.Devices.SoftwarePorts && !ME.Target.isHost())
    emitIf(callRuntime("bp_uart_takes_edge", Fn->getArg(0)),
           [&] { B.CreateBr(Done); });
  if (ME.Needed.has(Form::SleepDeep))
    callRuntime("bp_end_deep_sleep");
  BasicBlock *Undecided = createBlock("undecided");
  SwitchInst *ByLine = B.CreateSwitch(Fn->getArg(0), Undecided);
  for (const auto &[Line, Possible] : handlersByLine(ME))
    if (Possible.size() == 1)
      ByLine->addCase(B.getInt8(Line), CallOf(Possible.front()));
  enterBlock(Undecided);
  if (GlobalVariable *Chosen = chosenHandlers(ME)) {
    auto *PositionTy =
        cast<IntegerType>(Chosen->getValueType()->getArrayElementType());
    Value *Entry = B.CreateInBoundsGEP(PositionTy, Chosen,
                                       B.CreateZExt(Fn->getArg(0), ME.SizeTy));
    SwitchInst *ByChoice =
        B.CreateSwitch(B.CreateLoad(PositionTy, Entry), Done);
    for (auto [Position, Call] : enumerate(Calls))
      ByChoice->addCase(ConstantInt::get(PositionTy, Position), Call);
  } else {
    B.CreateBr(Done);
  }
  for (const sema::Function *F : Handlers) {
    enterBlock(CallOf(F));
    callHandler(*F);
    B.CreateBr(Done);
  }
  enterBlock(Done);
}

void FunctionEmitter::emitDispatchers(ModuleEmitter &ME) {
  auto Define = [&](StringRef Name, Type *Taken,
                    void (FunctionEmitter::*Emit)()) {
    Function *Dispatcher = ME.createFunction(
        FunctionType::get(Type::getVoidTy(ME.Context), Taken, false), Name);
    Dispatcher->setLinkage(Function::ExternalLinkage);
    FunctionEmitter FE(ME, Dispatcher);
    FE.IsHeld = true;
    (FE.*Emit)();
    FE.B.CreateRetVoid();
    return Dispatcher;
  };
  const sema::DeviceUse &Use = ME.Program.Devices;
  if (!Use.TimerHandlers.empty())
    Define("bp_run_timers", ME.NumberTy, &FunctionEmitter::emitTimerDispatch);
  if (!Use.PinHandlers.empty() || Use.SoftwarePorts)
    Define("bp_run_line", ME.ByteTy, &FunctionEmitter::emitLineDispatch)
        ->addParamAttr(0, Attribute::ZExt);
}

} // namespace biplanc::codegen
