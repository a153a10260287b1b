# A trial program, under trial.toml.
as /host/trial.s -o /opt/trial
su customer cp /opt/trial /tmp/mine
su customer /opt/trial
echo "status $?"
su customer /opt/trial
