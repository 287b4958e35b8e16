//===- ForeignSymbols.cpp - What `.o` and `.a` files define and want ------===//

#include "Backend/Stages.h"
#include "llvm/IR/Module.h"
#include "llvm/Object/Archive.h"
#include "llvm/Object/ELFObjectFile.h"

using namespace llvm;
using namespace llvm::object;

namespace biplanc::backend {

namespace {
class SymbolReader {
public:
  SymbolReader(const Board &Target, const Triple &Chip)
      : Target(Target), Arch(Chip.isThumb() ? Triple::arm : Chip.getArch()) {}

  Error readFile(StringRef Path);

  ForeignSymbols Found;

private:
  /// \p Member is null for a `.o` file.
  Error readObject(const Binary &File, ArchiveMember *Member);
  Error readSections(const ObjectFile &Object);

  const Board &Target;
  Triple::ArchType Arch;
};
} // namespace

Error SymbolReader::readSections(const ObjectFile &Object) {
  for (const SectionRef &Section : Object.sections()) {
    StringRef Name;
    if (Error Failure = Section.getName().moveInto(Name))
      return Failure;
    StringRef Kind = Name.substr(1).split('.').first;
    Found.HasConstructors |=
        is_contained({"ctors", "init_array", "preinit_array"}, Kind);
    Found.HasDestructors |= is_contained({"dtors", "fini_array"}, Kind);
  }
  return Error::success();
}

Error SymbolReader::readObject(const Binary &File, ArchiveMember *Member) {
  const auto *Object = dyn_cast<ELFObjectFileBase>(&File);
  if (!Object || !Object->isRelocatableObject())
    return createStringError(
        "it is no ELF object file; compile it with -c, and "
        "without -flto");
  if (Object->getArch() != Arch)
    return createStringError("it holds code for " +
                             Triple::getArchTypeName(Object->getArch()) +
                             "; compile it for " + Target.Name);

  for (ELFSymbolRef Symbol : Object->symbols()) {
    StringRef Name;
    uint32_t Flags = 0;
    if (Error Failure = joinErrors(Symbol.getName().moveInto(Name),
                                   Symbol.getFlags().moveInto(Flags)))
      return Failure;
    if (Name == "__gnu_lto_slim")
      return createStringError("it holds no machine code; compile it without "
                               "-flto");
    if (Flags & SymbolRef::SF_Undefined) {
      Found.Wanted.insert(Name);
      if (!(Flags & SymbolRef::SF_Weak))
        (Member ? Member->Needed : Found.Needed).insert(Name);
    } else if (Flags & SymbolRef::SF_Global) {
      (Member ? Member->Defined : Found.Defined).insert(Name);
      if (Member && Symbol.getELFType() == ELF::STT_FUNC &&
          !isHandlerName(Name))
        Member->HasOtherFunctions = true;
    }
  }
  return readSections(*Object);
}

Error SymbolReader::readFile(StringRef Path) {
  auto File = createBinary(Path);
  if (!File)
    return File.takeError();
  const auto *Library = dyn_cast<Archive>(File->getBinary());
  if (!Library)
    return readObject(*File->getBinary(), nullptr);

  Error Listing = Error::success();
  for (const Archive::Child &Member : Library->children(Listing)) {
    auto Object = Member.getAsBinary();
    ArchiveMember &Read = Found.Members.emplace_back();
    if (Error Failure =
            Object ? readObject(**Object, &Read) : Object.takeError())
      return joinErrors(std::move(Listing), std::move(Failure));
    Read.Name = formatv("{0}({1})", Path, (*Object)->getFileName());
  }
  return Listing;
}

Expected<ForeignSymbols> readForeignSymbols(const Job &J,
                                            const Module &Runtime) {
  SymbolReader Reader(J.Target, Runtime.getTargetTriple());
  for (const std::string &Path : J.Objects)
    if (Error Failure = Reader.readFile(Path))
      return createStringError("cannot link '" + Path +
                               "': " + toString(std::move(Failure)));
  return std::move(Reader.Found);
}

} // namespace biplanc::backend
