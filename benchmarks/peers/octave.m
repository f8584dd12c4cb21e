% Octave's control package, which calls SLICOT, on the inputs in a folder. Prints operation, n and seconds, and writes each result.
pkg load control

function matrix = load_rows(name, n, rows)
  file = fopen(sprintf("%s/%s-%d", argv(){1}, name, n));
  matrix = reshape(fread(file, Inf, "double"), [], rows)';
  fclose(file);
end

function measure(name, n, operation, seconds = 2)
  best = Inf;
  total = tic;
  runs = 0;
  while runs++ < 3 || toc(total) < seconds
    start = tic;
    result = operation();
    best = min(best, toc(start));
  end
  file = fopen(sprintf("%s/Octave-%s-%d", argv(){1}, name, n), "w");
  fwrite(file, result', "double");
  fclose(file);
  printf("%s\t%d\t%g\n", name, n, best);
end

% Van Loan's block exponential, the quickest way in Octave.
function gramian = finite_gramian(a, b)
  n = rows(a);
  block = expm([-a, b * b'; zeros(n), a']);
  gramian = block(n + 1:end, n + 1:end)' * block(1:n, n + 1:end);
end

% Equation (23) of Prepeliță and Vasilache on the unit square, by their method of two Lyapunov solves.
function gramian = gramian_2d(a1, a2, b)
  first = expm(-a1);
  second = expm(-a2);
  inner = b * b' - (second * b) * (second * b)';
  gramian = lyap(a2, lyap(a1, inner - first * inner * first'));
end

function values = full_svd(a)
  [u, s, v] = svd(a);
  values = diag(s);
end

function first = pivoted_qr(a)
  [q, r, p] = qr(a, 0);
  first = abs(r(1, 1));
end

function total = full_schur(a)
  [u, t] = schur(a);
  total = trace(t);
end

function time_solvers(n)
  damped = @(name, rows) load_rows(["damped-" name], n, rows);
  [a, sampled, q, b, other, c] = deal(damped("a", n), damped("sampled", n), damped("q", n), damped("b", n), damped("other", n), damped("c", 3));
  system = ss(a, b, c, 0);
  time = @(name, operation) measure(name, n, operation, 0.7);
  if any(n == [50 200 500])
    time("care", @() care(a, b, eye(n), eye(3)));
    time("dare", @() dare(sampled, b, eye(n), eye(3)));
    time("hinf", @() norm(system, Inf, 1e-9));
    return
  end
  t = (0:999)' / 8;
  time("minimal", @() rows(minreal(system).a));
  time("pivoted-qr", @() pivoted_qr(a));
  time("svd", @() full_svd(a));
  time("singular-values", @() svd(a));
  time("reduce", @() rows(btamodred(system, 2 * n / 5).a));
  time("hankel", @() hsvd(system));
  time("eigenvalues", @() sort(abs(eig(a))));
  time("schur", @() full_schur(a));
  time("heap-solve", @() a \ b);
  time("heap-inverse", @() inv(a));
  time("damped-exp", @() expm(a));
  time("damped-lyapunov", @() lyap(a, q));
  time("stein", @() dlyap(sampled, q));
  time("sylvester", @() lyap(a, other, q));
  time("discretize", @() c2d(system, 0.125).b);
  time("simulate", @() lsim(system, [sin(t), 1 - cos(t), 0 * t], t)(:, 1));
  time("frequency-response", @() real(squeeze(freqresp(system, (1:200) / 100)(1, 1, :))));
end

function gamma = synthesize(plant)
  [~, ~, gamma] = hinfsyn(plant, 2, 2, "tolgam", 0.01);
end

% CHOLMOD and UMFPACK, each with its own ordering. The value is only there to compare, and was found before.
function value = factor_sparse(matrix, is_definite, value)
  if is_definite
    [~, ~, ~] = chol(matrix, "lower", "vector");
  else
    [~, ~, ~, ~] = lu(matrix, "vector");
  end
end

if strcmp(argv(){2}, "sparse")
  for path = argv()(3:end)'
    model = load(path{1});
    matrix = model.E - model.A;
    is_rail = isfield(model, "B");
    if ~is_rail
      [model.B, model.C] = deal(model.b, model.c);
    end
    value = norm(double(model.C) * (matrix \ full(model.B)), "fro");
    for name = {"sparse-factor", "sparse-reduce"}(1:1 + is_rail)
      measure(name{1}, rows(matrix), @() factor_sparse(matrix, is_rail, value));
    end
  end
  return
end

if strcmp(argv(){2}, "synthesis")
  for n = [20 100]
    part = @(name, rows) load_rows(["plant-" name], n, rows);
    plant = ss(part("a", n), part("b", n), part("c", 6), part("d", 6));
    measure("hinf-synthesis", n, @() synthesize(plant));
  end
  return
end

if strcmp(argv(){2}, "solvers")
  arrayfun(@time_solvers, [10 30 100 400]);
  return
end

if strcmp(argv(){2}, "large-jobs")
  arrayfun(@time_solvers, [50 200 500]);
  return
end

for n = [3 6 12]
  a = load_rows("a", n, n);
  q = load_rows("q", n, n);
  measure("lyapunov", n, @() lyap(a, q));
  measure("gramian", n, @() finite_gramian(a, q));
end

measure("gramian2d", 3, @() gramian_2d([5 -4 -10; -1 2 2; 1 -1 -1], [-9 8 20; 2 -3 -4; -2 2 3], [1; 1; 1]));

for n = [50 200 500 1000]
  a = load_rows("a", n, n);
  q = load_rows("q", n, n);
  b = load_rows("b", n, n);
  system = ss(a, b, load_rows("c", n, 2), 0);
  measure("heap-lyapunov", n, @() lyap(a, q));
  measure("heap-factor", n, @() lyapchol(a, b)');
  measure("heap-exp", n, @() expm(a));
  measure("heap-hankel", n, @() hsvd(system));
end
