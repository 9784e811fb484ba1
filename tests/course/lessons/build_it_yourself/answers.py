"""Lesson 12."""

from functools import partial
from itertools import permutations

from tests.support.pasting import edited

population, children = partial(edited, "random_population"), partial(edited, "children")
main, auxiliary = partial(edited, "next_main"), partial(edited, "next_auxiliary")
loop = partial(edited, "loop")
DRAW = "rng.uniform(problem.lower, problem.upper, (n, len(problem.lower)))"
WIDTH = "(problem.upper - problem.lower)"
BOTH = "X = np.vstack([offspring1, offspring2])"
MAIN = "select_main(pool.F, violation(pool.G, G0), bound, n, Z, rng)"
BOUND = "        bound = epsilon(spent / max_evals, cv0)\n"
SPEND = "        spent += 2 * n\n"

RIGHT = {
    "random_population": [
        population((DRAW, f"problem.lower + rng.random((n, problem.n_var)) * {WIDTH}")),
        population(
            (DRAW, "np.array([rng.uniform(problem.lower, problem.upper) for _ in range(n)])")
        ),
    ],
    "children": [
        children((BOTH, "X = np.concatenate([offspring2, offspring1])")),
        children(
            (
                BOTH,
                "a, b = (Solutions(X, *problem.evaluate(X)) for X in (offspring1, offspring2))\n"
                "    return a + b",
            )
        ),
        children(("    parents1 =", "    rng.random(5)\n    parents1 =")),
    ],
    "next_main": [
        main((MAIN, f"np.sort({MAIN})")),
        main(
            (
                f"return pool[{MAIN}]",
                f"r = {MAIN}\n    return type(pool)(pool.X[r], pool.F[r], pool.G[r])",
            )
        ),
    ],
    "next_auxiliary": [
        auxiliary(
            ("return pool[rows], rank, score", "return [pool[list(rows)], list(rank), score]")
        ),
        auxiliary(("pool[rows], rank, score", "pool[rows[::-1]], rank[::-1], score[::-1]")),
    ],
    "loop": [
        loop(
            ("main + offspring", "offspring + main"),
            ("auxiliary + offspring", "offspring + auxiliary"),
        ),
        loop(
            ("while spent + 2 * n <= max_evals", "for t in range(1, max_evals // (2 * n))"),
            ("spent / max_evals", "2 * n * t / max_evals"),
            ("main.F.shape[1]", "problem.n_obj"),
            ("    main = my_random", "    rng.random(3)\n    main = my_random"),
        ),
    ],
    "find_the_slips": [
        lambda: {"D": 2, "C": 4, "B": 1, "A": 3},
        lambda: dict(zip("BDAC", range(1, 5), strict=True)),
    ],
}

SLIPS = {
    "random_population": [
        population((DRAW, "rng.random((n, 30))")),
        population((DRAW, "rng.random((n, 30)) * problem.upper + problem.lower")),
        population((DRAW, f"rng.random((n, 30)) * {WIDTH}")),
        population((DRAW, f"problem.lower + rng.random((n, 1)) * {WIDTH}")),
        population(("rng.uniform", "np.random.uniform")),
        population(("rng.uniform", "np.random.default_rng(1).uniform")),
        population(("(n, len", "(n - 1, len")),
        population(("(X, F, G)", "(X, G, F)")),
        population(
            ("F, G = problem.evaluate(X)", "F, G = problem.evaluate(X)[0], problem.evaluate(X)[1]")
        ),
    ],
    "children": [
        children(("violation(main.G, G0)", "violation(main.G, main.G)")),
        children(("violation(main.G, G0)", "main.G.sum(axis=1)")),
        children(("violation(main.G, G0)", "violation(auxiliary.G, G0)")),
        children(("G0), bound", "G0), 0")),
        children(("auxiliary.X[", "main.X[")),
        children(("mate_by_rank(rank, score", "mate_by_rank(score, rank")),
        children(("auxiliary.X[mate_by_rank(rank, score, rng)]", "auxiliary.X")),
        children((BOTH, "X = offspring1")),
        children((BOTH, "X = np.vstack([parents1, parents2])")),
        children((BOTH, "X = np.vstack([offspring1, parents2])")),
        children(
            (BOTH, "X = vary(np.vstack([parents1, parents2]), problem.lower, problem.upper, rng)")
        ),
        children(("problem.lower, problem.upper", "np.zeros(30), np.ones(30)")),
    ],
    "next_main": [
        main(("violation(pool.G, G0)", "violation(pool.G, pool.G)")),
        main(("violation(pool.G, G0)", "np.maximum(pool.G, 0).sum(axis=1)")),
        main(("G0), bound", "G0), 0")),
        main(("G0), bound", "G0), np.inf")),
        main(("bound, n, Z", "bound, n - 1, Z")),
        main(("n, Z, rng", "n, Z[:2], rng")),
        main((f"pool[{MAIN}]", MAIN)),
        main((MAIN, "violation(pool.G, G0).argsort()[:n]")),
    ],
    "next_auxiliary": [
        auxiliary(("pool.F", "pool.G")),
        auxiliary(("pool[rows], rank, score", "rows, rank, score")),
        auxiliary(("pool[rows], rank, score", "pool[rows], score, rank")),
        auxiliary(("pool[rows], rank, score", "pool[rows]")),
        auxiliary(("pool[rows], rank, score", "pool[np.sort(rows)], rank, score")),
        auxiliary(("pool[rows]", "pool[:n]")),
    ],
    "loop": [
        loop(("<= max_evals", "< max_evals")),
        loop(("spent + 2 * n <= max_evals", "spent < max_evals")),
        loop(("spent += 2 * n", "spent += n")),
        loop((SPEND, "")),
        loop(("auxiliary)], 2 * n", "auxiliary)], 0")),
        loop(("[(main, auxiliary)], 2", "[], 2")),
        loop(("spent / max_evals", "0")),
        loop(("spent / max_evals", "spent")),
        loop((SPEND, ""), (BOUND, SPEND + BOUND)),
        loop(("G0).mean()", "G0).max()")),
        loop(("G0 = main.G", "G0 = auxiliary.G")),
        loop((BOUND, BOUND + "        G0 = main.G\n")),
        loop((BOUND, "        cv0 = violation(main.G, G0).mean()\n" + BOUND)),
        loop(("main + offspring", "main + offspring[:n]")),
        loop(("auxiliary + offspring", "auxiliary + offspring[n:]")),
        loop(("auxiliary + offspring", "main + offspring")),
        loop(("main + offspring", "offspring")),
        loop(("main + offspring", "main + auxiliary + offspring")),
        loop(("auxiliary(my_random_population(problem, n, rng), n)", "auxiliary(main, n)")),
        loop(("shape[1], n)", "shape[1], n // 2 + 1)")),
        loop(("bound, auxiliary, rank", "bound, main, rank")),
        loop(("main, G0, bound, auxiliary", "auxiliary, G0, bound, main")),
        loop(("main, G0, bound, auxiliary", "main, G0, 0, auxiliary")),
    ],
    "find_the_slips": [
        partial(dict, zip_order)
        for order in permutations(range(1, 5))
        if (zip_order := tuple(zip("ABCD", order, strict=True))) and order != (3, 1, 4, 2)
    ],
}
