"""Model builders, outside solvers and adapters that the tests share."""
