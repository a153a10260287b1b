# A timed exam, under exam.toml. Root plays each part in turn.
date
su alice cat /exam/questions
sleep 10; date
su alice cat /exam/questions
su alice reserve 60 /exam/questions
su alice reserve 90 /exam/questions
# She opens the answers once, and keeps writing to that descriptor.
su alice sh -c 'sh /host/exam-answers.sh >> /exam/answers' &
# Extra time reaches the descriptor that she already holds.
sleep 30; date
subject alice 0 80
wait; date
su examiner cat /exam/answers
sleep 15; date
su examiner cat /exam/answers
