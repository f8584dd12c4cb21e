% Octave's control package on the jobs of LoopBenchmarks.cs, with the inputs in a folder. Prints operation, n and seconds, and writes each result.
pkg load control

function matrix = load_rows(name, n)
  file = fopen(sprintf("%s/damped-%s-%d", argv(){1}, name, n));
  matrix = reshape(fread(file, Inf, "double"), [], n)';
  fclose(file);
end

function measure(name, n, operation)
  best = Inf;
  total = tic;
  runs = 0;
  while runs++ < 3 || toc(total) < 2
    start = tic;
    result = operation();
    best = min(best, toc(start));
  end
  file = fopen(sprintf("%s/Octave-%s-%d", argv(){1}, name, n), "w");
  fwrite(file, result, "double");
  fclose(file);
  printf("%s\t%d\t%g\n", name, n, best);
end

function gain = gain_margin(loop)
  [gain, ~] = margin(loop);
end

for samples = [100 200 400]
  loop = tf(0.005, [1, -1, zeros(1, samples)], 1);
  measure("delay-margins", samples, @() gain_margin(loop));
end

% Octave keeps nothing between calls, so both jobs are the same to it.
n = 100;
system = ss(load_rows("a", n), load_rows("b", n)(:, 1), load_rows("q", n), 0);
for name = {"wide-bode", "wide-bode-again"}
  measure(name{1}, n, @() abs(freqresp(system, (1:50) / 25))(:));
end
