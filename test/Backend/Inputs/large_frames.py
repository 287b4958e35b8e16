"""Writes a chain of calls that takes 100 MB and ends in small recursion."""

CALLS = 40
strings = ", ".join(f":s{number}" for number in range(80))
print("print f0()")
for number in range(CALLS):
    print(f"function f{number}(locals: {strings}) return f{number + 1}() done")
print(f"function f{CALLS}() return down(input * 200) done")
print("function down($n) if $n return down($n - 1) + 1 end done")
