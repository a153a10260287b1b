# An embargoed release, under embargo.toml. Root plays each part in turn, and never changes the policy.
date
su author sh -c 'echo "Correction: in June." >> /news/release'
su reporter cat /news/release
sleep 20; date
su reporter cat /news/release
sleep 29; date
su public cat /news/release
sleep 1; date
su public cat /news/release
su author rm /news/release
