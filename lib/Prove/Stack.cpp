//===- Stack.cpp - Showing that the deepest recursion fits ----------------===//
//
// Any recursion can use up the room that another needs, so the checks of the
// stack are proved all together or not at all.
//
//===----------------------------------------------------------------------===//

#include "Prove/Steps.h"

using namespace llvm;

namespace biplanc::prove {

using codegen::Demand;

/// As the language promises.
static constexpr uint64_t CallsOnHost = 10'000;

namespace {
struct Obstacle {
  std::string Why, Fix;
};

class StackProver {
public:
  StackProver(MutableArrayRef<Instance> Instances, const backend::Job &J);
  void prove();

private:
  auto open(Demand Wanted) const {
    return make_filter_range(Instances, [Wanted](const Instance &I) {
      return I.Of.Wanted == Wanted && !I.IsProved;
    });
  }
  std::optional<Obstacle> findLackOfRoom() const;
  std::optional<Obstacle> findLackOfDepth() const;
  void settle(Instance &I, const std::optional<Obstacle> &Lack) const;

  MutableArrayRef<Instance> Instances;
  const backend::Job &J;
  /// How many calls of each recursive function can be under way at once.
  DenseMap<const sema::Function *, std::optional<uint64_t>> Depths;
  const sema::Function *Unbounded = nullptr;
  /// The most of one function, and of all.
  uint64_t Deepest = 1, Calls = 0;
  /// A handler can start a second recursion on top of the first.
  bool HandlersRecurse = false;
};
} // namespace

/// A function of the library has an instance for each call that leads to it.
static ParameterRanges rangesOfParameters(const auto &Checks) {
  static constexpr Interval Any = {INT64_MIN, INT64_MAX};
  ParameterRanges Ranges;
  for (const Instance &I : Checks) {
    for (auto [Parameter, Seen] : zip(I.Of.Function->Parameters, I.Ranges)) {
      Interval More = Seen.value_or(Any);
      Interval &All = Ranges.try_emplace(Parameter, More).first->second;
      All = {std::min(All.Lowest, More.Lowest),
             std::max(All.Highest, More.Highest)};
    }
  }
  return Ranges;
}

StackProver::StackProver(MutableArrayRef<Instance> Instances,
                         const backend::Job &J)
    : Instances(Instances), J(J) {
  ParameterRanges Ranges = rangesOfParameters(open(Demand::Stack));
  for (const Instance &I : open(Demand::Stack))
    Depths.try_emplace(I.Of.Function);
  sema::FunctionSet Handlers = J.Program.Devices.TimerHandlers;
  Handlers.set_union(J.Program.Devices.PinHandlers);
  sema::FunctionSet OfHandlers = reachedFrom(std::move(Handlers));

  for (sema::Function *F : J.Program.Functions) {
    std::optional<uint64_t> Depth = 1;
    if (Depths.contains(F)) {
      Depth = Depths[F] = mostCallsAtOnce(*F, Ranges, J.Program);
      HandlersRecurse |= OfHandlers.contains(F);
    }
    if (!Depth && !Unbounded)
      Unbounded = F;
    Deepest = std::max(Deepest, Depth.value_or(0));
    Calls += Depth.value_or(0);
  }
}

std::optional<Obstacle> StackProver::findLackOfRoom() const {
  uint64_t Chains = HandlersRecurse ? 2 : 1;
  if (J.Target.isHost()) {
    if (Chains * Calls <= CallsOnHost)
      return std::nullopt;
    return Obstacle{
        formatv("the host is sure of room for {0} calls in all", CallsOnHost),
        "lower the depth"};
  }

  Options Opts = J.Opts;
  Opts.Checked = true;
  Expected<backend::Output> Built =
      backend::build({J.Program, J.Sources, J.Target, Opts, J.Diags, J.CFiles,
                      J.Objects, J.ScratchFolder, backend::Format::ELF});
  if (errorToBool(Built.takeError()))
    return Obstacle{"the program does not build, so its frames are unknown",
                    "mend what 'biplanc build' reports"};
  const backend::StackBound &Stack = Built->Used.Stack;
  if (!Stack.Doubt.empty())
    return Obstacle{"the stack's bound is unknown, as " + Stack.Doubt,
                    "do without that C"};
  uint64_t Needed =
      Stack.Deepest + Stack.Reserve + Chains * Deepest * Stack.RecursiveFrames;
  uint64_t Room = J.Target.RAMSize - Built->Used.Variables;
  if (Needed <= Room)
    return std::nullopt;
  return Obstacle{formatv("the recursion may need {0} bytes of stack, where "
                          "{1} has {2} left",
                          Needed, J.Target.Name, Room),
                  "lower the depth, or use fewer strings and locals in it"};
}

std::optional<Obstacle> StackProver::findLackOfDepth() const {
  if (!J.Opts.MaxDepth || Calls <= *J.Opts.MaxDepth)
    return std::nullopt;
  return Obstacle{formatv("up to {0} calls may be under way in all, where "
                          "--max-depth allows {1}",
                          Calls, *J.Opts.MaxDepth),
                  "raise --max-depth, or leave it out"};
}

void StackProver::settle(Instance &I,
                         const std::optional<Obstacle> &Lack) const {
  StringRef Name = I.Of.Function->Name;
  auto Own = Depths.find(I.Of.Function);
  if (Own != Depths.end() && !Own->second) {
    I.Why = formatv("'{0}' is recursive, and no parameter is known to bound "
                    "its depth",
                    Name);
    I.Fix = "pass on a depth plus 1, and return when that passes a constant; "
            "or make it a loop";
  } else if (!Lack) {
    I.IsProved = true;
  } else {
    I.Why = Lack->Why;
    I.Fix = Lack->Fix;
    if (Own != Depths.end())
      I.Why = formatv("'{0}' goes up to {1} calls deep, but {2}", Name,
                      Own->second, Lack->Why);
  }
}

void StackProver::prove() {
  for (Demand Wanted : {Demand::Depth, Demand::Stack}) {
    if (open(Wanted).empty())
      continue;
    std::optional<Obstacle> Lack;
    if (Unbounded)
      Lack = {formatv("the depth of '{0}' has no known bound", Unbounded->Name),
              "settle that first"};
    else
      Lack = Wanted == Demand::Stack ? findLackOfRoom() : findLackOfDepth();
    for (Instance &I : open(Wanted))
      settle(I, Lack);
  }
}

void proveStack(MutableArrayRef<Instance> Instances, const backend::Job &J) {
  StackProver(Instances, J).prove();
}

} // namespace biplanc::prove
