//===- Size.cpp - biplanc size --------------------------------------------===//

#include "Compilation.h"
#include "Files.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/JSON.h"

using namespace llvm;

namespace biplanc {

using backend::MemoryItem;
using backend::MemoryUse;

static void printTable(const MemoryUse &Used, const Board &Target) {
  static constexpr const char *Row = "{0,7} {1,6} {2,6} {3,5}  {4,-9} {5}\n";
  auto Show = [](uint64_t Number) {
    return Number ? std::to_string(Number) : "-";
  };
  outs() << formatv(Row, "flash", "RAM", "stack", "bits", "kind", "name");
  for (const MemoryItem &Item : Used.Items)
    outs() << formatv(
        Row, Show(Item.Flash), Show(Item.RAM), Show(Item.Stack.value_or(0)),
        Show(Item.Bits.value_or(0)), Item.Kind,
        Item.Name +
            (Item.Remark.empty() ? "" : " (" + Item.Remark.str() + ")"));
  const backend::StackBound &Stack = Used.Stack;
  outs() << formatv("{0,7} {1,6} {2,6}  in all, where {3} has {4} bytes of "
                    "flash and {5} of RAM\n",
                    Used.Flash, Used.Variables, Stack.Deepest, Target.Name,
                    Target.FlashSize, Target.RAMSize);
  if (!Stack.DeepestChain.empty())
    outs() << "deepest calls: " << Stack.DeepestChain << '\n';
  if (!Stack.Doubt.empty())
    outs() << "the stack's bound is unknown, as " << Stack.Doubt << '\n';
  else if (Stack.HasRecursion)
    outs() << "recursion takes more stack, and is checked as it runs\n";
}

static void printJSON(const MemoryUse &Used) {
  json::Array Items;
  for (const MemoryItem &Item : Used.Items)
    Items.push_back(json::Object{{"name", Item.Name},
                                 {"kind", Item.Kind},
                                 {"flash", Item.Flash},
                                 {"ram", Item.RAM},
                                 {"stack", Item.Stack},
                                 {"bits", Item.Bits}});
  json::Value Report =
      json::Object{{"flash", Used.Flash},
                   {"ram", Used.Variables},
                   {"stack", Used.Stack.Deepest},
                   {"stack_is_known", Used.Stack.Doubt.empty()},
                   {"recursive", Used.Stack.HasRecursion},
                   {"items", std::move(Items)}};
  outs() << formatv("{0:2}\n", Report);
}

ExitStatus sizeCommand(const Request &R) {
  Compilation Program(R);
  if (Error Failure = Program.check())
    return fail(std::move(Failure));
  Error Failure = withScratchFolder([&](StringRef Scratch) -> Error {
    Expected<backend::Output> Built =
        Program.build(backend::Format::ELF, Scratch, /*ListsItems=*/true);
    if (!Built)
      return Built.takeError();
    R.AsJSON ? printJSON(Built->Used) : printTable(Built->Used, R.Target);
    return Error::success();
  });
  return Failure ? fail(std::move(Failure)) : ExitStatus::Done;
}

} // namespace biplanc
