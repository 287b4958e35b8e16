# The new forms work in edition 2021.
private $seen
for $i = 1 to 4
  $seen += kind($i)
next
assert $seen > 0 and $seen < 10000
print $seen, " ", index $first
$first = 1
stop

private function kind($n)
  if $n == 1 or $n == 4 return 1
  elif $n == 2 return 10
  end
return 100
