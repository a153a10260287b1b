# What alice writes in exam.sh, from tick 10 on.
echo "Tick 10: at tick 60."
sleep 65; echo "Tick 75: written in extra time."
sleep 10; echo "Tick 85: written too late."
