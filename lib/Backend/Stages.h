//===- Stages.h - The steps of a build, in order ----------------*- C++ -*-===//

#ifndef BIPLANC_BACKEND_STAGES_H
#define BIPLANC_BACKEND_STAGES_H

#include "Backend/Build.h"
#include "Transforms/AVR/MachinePasses.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringSet.h"

namespace llvm {
class Function;
class LLVMContext;
class Module;
class TargetMachine;
namespace object {
class ObjectFile;
} // namespace object
} // namespace llvm

namespace biplanc::backend {

// RuntimeFiles.cpp

std::string runtimePath(const Board &Target, const llvm::Twine &Name);
/// Reads one of the `.args` files that runtime/CMakeLists.txt describes.
llvm::Expected<std::vector<std::string>>
readRuntimeArguments(const Board &Target, llvm::StringRef Name);
llvm::Expected<std::unique_ptr<llvm::Module>>
loadBitcode(const std::string &Path, llvm::LLVMContext &Context);
llvm::Expected<std::unique_ptr<llvm::Module>>
loadRuntime(const Job &J, llvm::LLVMContext &Context);

// ForeignSymbols.cpp

struct ArchiveMember {
  /// As in `libtimer.a(tick.o)`.
  std::string Name;
  /// Those that have the linker fetch another member are Needed.
  llvm::StringSet<> Defined, Needed;
  /// Public ones, besides handlers.
  bool HasOtherFunctions = false;
};

/// Of the `.o` and `.a` files, which the optimiser cannot see into.
struct ForeignSymbols {
  /// Leave out archives, whose members are linked only on demand.
  llvm::StringSet<> Defined, Needed;
  /// By any file or member, if only weakly.
  llvm::StringSet<> Wanted;
  std::vector<ArchiveMember> Members;
  bool HasConstructors = false, HasDestructors = false;
};
llvm::Expected<ForeignSymbols> readForeignSymbols(const Job &J,
                                                  const llvm::Module &Runtime);

// ArchiveHandlers.cpp

/// Whether avr-libc's ISR() could have given \p Symbol to a handler.
bool isHandlerName(llvm::StringRef Symbol);
/// The handlers that archives add to \p M. \p IsFree says whether the program
/// has no other for the same interrupt.
llvm::StringSet<>
findArchiveHandlers(const llvm::Module &M, const ForeignSymbols &Foreign,
                    llvm::function_ref<bool(llvm::StringRef)> IsFree);

// CCompiler.cpp

llvm::Expected<std::unique_ptr<llvm::Module>>
compileC(const Job &J, llvm::StringRef Path, llvm::LLVMContext &Context);

// CLibrary.cpp

/// Gives a board's C library what it needs for the names that the program's C
/// uses. The result is the names that \p Runtime now defines for it.
llvm::StringSet<> supportCLibrary(llvm::Module &Runtime,
                                  const llvm::StringSet<> &Used);

/// Has a board's runtime call constructors and destructors, if there are any.
void supportConstructors(llvm::Module &Runtime,
                         llvm::ArrayRef<std::unique_ptr<llvm::Module>> Compiled,
                         const ForeignSymbols &Foreign);

// WholeModule.cpp

/// Joins the program, the runtime and the C files.
llvm::Expected<std::unique_ptr<llvm::Module>>
buildWholeModule(const Job &J, std::unique_ptr<llvm::Module> Runtime,
                 const ForeignSymbols &Foreign, llvm::TargetMachine &Machine);

// Optimise.cpp

void optimise(llvm::Module &M, llvm::TargetMachine &Machine, OptLevel Level);

/// Goes only as far as the passes that are the same for every chip.
void simplify(llvm::Module &M, llvm::TargetMachine &Machine, OptLevel Level);

// VariableWidths.cpp

/// The bits that hold all the values of each numeric global of a module that
/// has yet to be optimised, by its symbol. Empty at a level that narrows none.
llvm::StringMap<unsigned> findVariableWidths(const llvm::Module &Whole,
                                             llvm::TargetMachine &Machine,
                                             OptLevel Level);

// FarFlash.cpp

/// Whether a call through a pointer can reach \p F.
bool isPointedTo(const llvm::Function &F);

/// Keeps whatever a pointer names within its reach, on an AVR with more than
/// 64 KB of flash, or says why that cannot be done.
llvm::Error keepWithinReach(llvm::Module &M, const Job &J);

/// Steers the uses of AVR's flash round LLVM's faults. No optimiser may follow.
void lowerFlashAccesses(llvm::Module &M, const Job &J);

// Vectors.cpp

/// Renames the runtime's handlers, so that C may have those that go unused.
void setHandlersAside(llvm::Module &Runtime, const Board &Target);
struct VectorTable {
  /// A symbol for each, or none.
  std::vector<std::string> Slots;
  /// The module's own, by slot, with a null for every other.
  std::vector<const llvm::Function *> Handlers;
};
llvm::Expected<VectorTable> chooseVectors(const llvm::Module &M,
                                          const Board &Target,
                                          const ForeignSymbols &Foreign);
void addVectorTable(llvm::Module &M, const VectorTable &Table,
                    const llvm::TargetMachine &Machine);

// MachineCode.cpp

using FrameSizes = llvm::DenseMap<const llvm::Function *, uint64_t>;

/// Collects what LLVM reports while it links and compiles modules.
struct LLVMReports {
  explicit LLVMReports(llvm::LLVMContext &Context);
  llvm::Error takeError();

  std::string Errors;
  FrameSizes Frames;
};

llvm::Expected<std::unique_ptr<llvm::TargetMachine>>
createTargetMachine(const Board &Target, const llvm::Module &Runtime);
std::string emitMachineCode(llvm::Module &M, llvm::TargetMachine &Machine,
                            bool AsAssembly, const avr::Settings &ForAVR);

// StackBound.cpp

/// What the code generator has made, and what it knows about that.
struct MachineCode {
  llvm::Module &Source;
  llvm::StringRef Object;
  const FrameSizes &Frames;
  llvm::ArrayRef<const llvm::Function *> Handlers;
};

/// \p Linked is empty for the host, whose libraries are not looked into.
llvm::Expected<StackBound> boundStack(const MachineCode &Code,
                                      llvm::StringRef Linked, const Job &J);

// MemoryItems.cpp

/// What the program's author calls the function with this symbol.
std::string displayName(llvm::StringRef Symbol);

llvm::Error listItems(MemoryUse &Used, llvm::StringRef ELF,
                      const llvm::Module &M,
                      const llvm::StringMap<unsigned> &Widths, const Job &J);

// Linker.cpp

llvm::Expected<std::string> link(const Job &J, llvm::StringRef Object,
                                 const StackBound &Stack);

// Reach.cpp

/// If so, the image keeps its relocations, for checkReach().
bool shortCallsMayMiss(const Board &Target);
struct CallDoesNotReach : llvm::ErrorInfo<CallDoesNotReach, llvm::StringError> {
  CallDoesNotReach()
      : ErrorInfo("a short call does not reach",
                  llvm::inconvertibleErrorCode()) {}
  static inline char ID = 0;
};
llvm::Error checkReach(llvm::StringRef Linked);

// Fit.cpp

/// Measures an object file or linked firmware.
llvm::Expected<MemoryUse> measure(llvm::StringRef ELF);
struct CodeDoesNotFit : llvm::ErrorInfo<CodeDoesNotFit, llvm::StringError> {
  using ErrorInfo::ErrorInfo;
  static inline char ID = 0;
};
/// The error of a program whose variables would fit, but for its stack.
struct StackDoesNotFit : llvm::ErrorInfo<StackDoesNotFit, llvm::StringError> {
  using ErrorInfo::ErrorInfo;
  static inline char ID = 0;
};
llvm::Error checkFit(const MemoryUse &Used, const Job &J);

// Image.cpp

llvm::Expected<std::unique_ptr<llvm::object::ObjectFile>>
openImage(llvm::StringRef ELF);

/// Fills in the checksum that an RP2040's boot ROM wants, if \p ELF has one.
llvm::Error sealBootCode(std::string &ELF);
llvm::Expected<std::string> convertImage(llvm::StringRef ELF, Format Wanted,
                                         const Board &Target);

} // namespace biplanc::backend

#endif
