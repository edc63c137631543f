\\ Invariants of y^n = D(x) from their definitions: Kummer's theory at each place, and counting one x at a time.
\\ It shares no code and no algorithm beyond these with radical.

'x; 'Y; 'a;

order_at(D, p) = if (p === oo, -poldegree(D), valuation(D, p));
lead(D) = pollead(numerator(D)) / pollead(denominator(D));
prime_factors(D) = {
  my(product = numerator(D) * denominator(D));
  if (poldegree(product) > 0, [p / pollead(p) | p <- Vec(factor(product)[, 1])], []);
}

\\ An embedding of the field of `one` into its extension of degree m, with a generator of that.
extend(one, m) = {
  my(g = ffgen([one.p, one.f * m], 'a));
  [ffembed(ffgen(one), g), g];
}

\\ v and u with D = u t^v + ..., for the local parameter t at x = point.
expansion(D, point) = {
  if (point === oo, return([-poldegree(D), lead(D)]));
  my(v = valuation(D, x - point));
  [v, subst(D / (x - point)^v, x, point)];
}

\\ The sorted list of [e, f] above a place of k(x).
decomposition(n, D, one, p) = {
  my(point = oo);
  if (type(p) == "t_POL",
    my([map, g] = extend(one, poldegree(p)));
    D = ffmap(map, D);
    point = polrootsmod(ffmap(map, p), g)[1]);
  my([v, u] = expansion(D, point), d = gcd(n, v));
  vecsort([[n / d, poldegree(f)] | f <- Vec(factor(Y^d - u)[, 1])]);
}

\\ The number of points of the smooth model over the extension of degree m.
points(n, D, one, m) = {
  my([map, g] = extend(one, m), units = g.p^g.f - 1, root = ffprimroot(g), point = g^0);
  D = ffmap(map, D);
  my(top = numerator(D), bottom = denominator(D));
  my(roots = (d, u) -> d = gcd(d, units); d * (u^(units / d) == 1));
  my(above = z -> my([v, u] = expansion(D, z)); roots(gcd(n, v), u));
  above(oo) + above(0 * g) + sum(i = 1, units,
    point *= root;
    my(u = subst(top, x, point), w = subst(bottom, x, point));
    if (u && w, roots(n, u / w), above(point)));
}

\\ The coefficients of L, from the counts over the first g extensions.
l_from_counts(q, g, counts) = {
  my(series = exp(sum(m = 1, g, (counts[m] - q^m - 1) * x^m / m) + O(x^(g + 1))));
  vector(2 * g + 1, i, if (i <= g + 1, polcoef(series, i - 1), q^(i - 1 - g) * polcoef(series, 2 * g + 1 - i)));
}

answer(name, value) = print(name, " ", value);

\\ Counting stops at fields with `budget` elements.
referee(n, D, one, samples, budget) = {
  D *= one;
  my(q = one.p^one.f, support = prime_factors(D), e = gcd(concat(n, [order_at(D, p) | p <- support])));
  if (!polisirreducible(Y^e - lead(D)), return(answer("reducible", "true")));
  my(different = n - gcd(n, poldegree(D)) + vecsum([(n - gcd(n, order_at(D, p))) * poldegree(p) | p <- support]));
  my(g = 1 + (different - 2 * n) / (2 * e), counts = vector(logint(budget, q), m, points(n, D, one, m)));
  answer("genus", g);
  answer("constants", e);
  answer("infinity", decomposition(n, D, one, oo));
  answer("ramification", vecsort([[poldegree(p), decomposition(n, D, one, p)] | p <- support]));
  answer("fibers", vecsort([[poldegree(p), decomposition(n, D, one, p)] | p <- prime_factors(samples * one)]));
  answer("counts", vector(#counts, d, sumdiv(d, m, moebius(d / m) * counts[m]) / d));
  my(L = 0);
  if (e * g <= #counts, L = l_from_counts(q^e, g, vector(g, m, counts[e * m] / e)));
  if (n == 2 && g > 0,
    my(f = lead(D) * vecprod([p | p <- support, order_at(D, p) % 2]));
    if (g == 1 && one.p > 3,
      my(E = ellinit(ellfromeqn(Y^2 - f), one));
      L = [1, ellcard(E) - q - 1, q];
      answer("group", Vecrev(ellgroup(E))));
    if (!L && g <= 4 && q < 500, L = Vec(hyperellcharpoly(f))));
  if (L, answer("L", L); answer("h", vecsum(L)));
  my(known = #counts \ e);
  if (!L && known > 0 && g <= 8,
    answer("L_start", l_from_counts(q^e, known, vector(known, m, counts[e * m] / e))[1..known + 1]));
}
