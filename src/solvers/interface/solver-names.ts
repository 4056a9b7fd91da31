export const SOLVER_NAMES = ["auto", "search", "exact", "milp", "brute-force", "greedy", "aco", "ga-beam"] as const;
