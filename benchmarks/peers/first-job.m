% The job of Typed.FirstJob, as a whole script.
pkg load control
plant = tf(4, [1 3 3 1]);
gain_margin = margin(plant);
[values, times] = step(feedback(plant));
[magnitudes, phases, frequencies] = bode(plant);
gain = lqr(ss(plant), eye(3), 1);
printf("%.17g\n", gain_margin);
