# A library loan, under loan.toml. Root plays each part in turn.
su librarian library > /dev/null
su reader cat /library/almanac
# A loan runs its course.
su reader borrow almanac 2
# The librarian's grant is revoked during a loan.
sh -c 'sleep 1; revoke librarian /library/almanac' &
su reader borrow almanac 5
wait
# The licence ends before the loan would.
grant librarian /library/almanac r
sleep 4
su reader borrow almanac 100
