//===- Firmware.cpp - A board's image and its marks -----------------------===//

#include "Emulate/Firmware.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Object/ELF.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace biplanc {

static std::optional<Mark> markNamed(StringRef Name) {
  if (!Name.consume_front("hal_mark_"))
    return std::nullopt;
  return StringSwitch<std::optional<Mark>>(Name.split('.').first)
      .Case("halt", Mark::Halt)
      .Case("fault", Mark::Fault)
      .Case("crash", Mark::Crash)
      .Case("poll", Mark::Poll)
      .Case("wait", Mark::Wait)
      .Case("sleep", Mark::Sleep)
      .Case("port", Mark::Port)
      .Case("lend", Mark::Lend)
      .Default(std::nullopt);
}

class Firmware::Reader {
public:
  Reader(const object::ELF32LEFile &File, Firmware &Image)
      : File(File), Image(Image) {}

  Error readFlash(uint32_t FlashStart, uint32_t FlashSize) {
    auto Segments = File.program_headers();
    if (!Segments)
      return Segments.takeError();
    for (const auto &Segment : *Segments) {
      if (Segment.p_type != ELF::PT_LOAD || Segment.p_filesz == 0)
        continue;
      uint32_t Offset = Segment.p_paddr - FlashStart;
      if (Offset > FlashSize || Segment.p_filesz > FlashSize - Offset)
        return createStringError("the image does not lie within the flash");
      auto Bytes = File.getSegmentContents(Segment);
      if (!Bytes)
        return Bytes.takeError();
      if (Image.Flash.size() < Offset + Bytes->size())
        Image.Flash.resize(Offset + Bytes->size(), char(ErasedByte));
      Image.Flash.replace(Offset, Bytes->size(), toStringRef(*Bytes));
    }
    if (Image.Flash.empty())
      return createStringError("there is nothing to flash");
    return Error::success();
  }

  Error readSymbols() {
    auto Sections = File.sections();
    if (!Sections)
      return Sections.takeError();
    for (const auto &Section : *Sections)
      if (Section.sh_type == ELF::SHT_SYMTAB)
        return readSymbolTable(Section);
    return Error::success();
  }

private:
  Error readSymbolTable(const object::ELF32LE::Shdr &Table) {
    auto Names = File.getStringTableForSymtab(Table);
    if (!Names)
      return Names.takeError();
    auto Entries = File.symbols(&Table);
    if (!Entries)
      return Entries.takeError();
    for (const auto &Entry : *Entries) {
      Expected<StringRef> Name = Entry.getName(*Names);
      if (!Name)
        return Name.takeError();
      // The lowest bit of an address of code says only that it is Thumb.
      uint32_t Code = Entry.st_value & ~1U;
      if (std::optional<Mark> Kind = markNamed(*Name))
        Image.Marks[Code] = *Kind;
      else if (Entry.getType() == ELF::STT_FUNC)
        Image.Symbols.push_back({Name->str(), Code, Entry.st_size});
      else
        Image.Symbols.push_back({Name->str(), Entry.st_value, 0});
    }
    return Error::success();
  }

  const object::ELF32LEFile &File;
  Firmware &Image;
};

Expected<Firmware> Firmware::load(StringRef Path, uint32_t FlashStart,
                                  uint32_t FlashSize) {
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return createFileError(Path, Buffer.getError());
  auto File = object::ELF32LEFile::create((*Buffer)->getBuffer());
  if (!File)
    return createFileError(Path, File.takeError());
  if (!File->getHeader().checkMagic() ||
      File->getHeader().getFileClass() != ELF::ELFCLASS32)
    return createFileError(Path, createStringError("not a board's ELF file"));

  Firmware Image;
  Image.FlashStart = FlashStart;
  Reader Read(*File, Image);
  if (Error Failure = Read.readFlash(FlashStart, FlashSize))
    return createFileError(Path, std::move(Failure));
  if (Error Failure = Read.readSymbols())
    return createFileError(Path, std::move(Failure));
  return Image;
}

void Firmware::patch(StringRef Name, uint32_t Value) {
  std::optional<uint32_t> Address = addressOf(Name);
  if (Address && size_t(*Address - FlashStart) + sizeof Value <= Flash.size())
    support::endian::write32le(&Flash[*Address - FlashStart], Value);
}

void Firmware::patch(Mark Kind, uint16_t Instruction) {
  for (auto [Address, Found] : Marks)
    if (Found == Kind &&
        size_t(Address - FlashStart) + sizeof Instruction <= Flash.size())
      support::endian::write16le(&Flash[Address - FlashStart], Instruction);
}

std::optional<Mark> Firmware::markAt(uint32_t Address) const {
  auto Found = Marks.find(Address);
  if (Found == Marks.end())
    return std::nullopt;
  return Found->second;
}

bool Firmware::hasMark(Mark Kind) const {
  return is_contained(make_second_range(Marks), Kind);
}

std::optional<uint32_t> Firmware::addressOf(StringRef Name) const {
  for (const Symbol &Candidate : Symbols)
    if (Candidate.Name == Name)
      return Candidate.Address;
  return std::nullopt;
}

std::string Firmware::describe(uint32_t Address) const {
  std::string Text = "0x" + utohexstr(Address, /*LowerCase=*/true);
  for (const Symbol &Candidate : Symbols)
    if (Address - Candidate.Address < Candidate.CodeSize)
      return Text + " in " + Candidate.Name;
  return Text;
}

} // namespace biplanc
