//===- Steps.h - Plain functions as passes of the code generator -*- C++ -*-==//

#ifndef BIPLANC_TRANSFORMS_STEPS_H
#define BIPLANC_TRANSFORMS_STEPS_H

#include "llvm/CodeGen/MachineFunctionPass.h"
#include "llvm/CodeGen/MachineModuleInfo.h"
#include "llvm/CodeGen/TargetPassConfig.h"
#include "llvm/PassInfo.h"
#include "llvm/PassRegistry.h"

namespace biplanc {

inline llvm::AnalysisID passNamed(llvm::StringRef Name) {
  return llvm::PassRegistry::getPassRegistry()
      ->getPassInfo(Name)
      ->getTypeInfo();
}

/// LLVM wants an ID for each pass, which each lambda's own type provides.
template <typename Base, typename Body> struct Step : Base {
  explicit Step(Body Run) : Base(ID), Run(std::move(Run)) {}
  llvm::StringRef getPassName() const override { return "biplanc's step"; }
  static inline char ID = 0;
  Body Run;
};

template <typename Body> llvm::Pass *onIR(Body Run) {
  struct OnIR : Step<llvm::FunctionPass, Body> {
    using OnIR::Step::Step;
    bool runOnFunction(llvm::Function &F) override { return this->Run(F); }
  };
  return new OnIR(std::move(Run));
}

template <typename Body> llvm::Pass *onModule(Body Run) {
  struct OnModule : Step<llvm::ModulePass, Body> {
    using OnModule::Step::Step;
    bool runOnModule(llvm::Module &M) override { return this->Run(M); }
  };
  return new OnModule(std::move(Run));
}

template <typename Body> llvm::Pass *onMachineCode(Body Run) {
  struct OnMachineCode : Step<llvm::MachineFunctionPass, Body> {
    using OnMachineCode::Step::Step;
    bool runOnMachineFunction(llvm::MachineFunction &MF) override {
      return this->Run(MF);
    }
  };
  return new OnMachineCode(std::move(Run));
}

/// Every function is taken as far as this step before any goes further.
template <typename Body> llvm::Pass *onAllMachineCode(Body Run) {
  using Functions = llvm::MachineModuleInfoWrapperPass;
  struct OnAll : Step<llvm::ModulePass, Body> {
    using OnAll::Step::Step;
    void getAnalysisUsage(llvm::AnalysisUsage &Usage) const override {
      Usage.addRequired<Functions>();
      Usage.setPreservesAll();
    }
    bool runOnModule(llvm::Module &M) override {
      return this->Run(M, this->template getAnalysis<Functions>().getMMI());
    }
  };
  return new OnAll(std::move(Run));
}

} // namespace biplanc

#endif
