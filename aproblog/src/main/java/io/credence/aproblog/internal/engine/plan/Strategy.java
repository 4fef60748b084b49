package io.credence.aproblog.internal.engine.plan;

import java.util.List;

/** How a component is solved. */
public enum Strategy {
  /** One elimination for all the queries. */
  TOGETHER("exactly, by variable elimination"),
  /** A top-down search for each query, if there are cycles. */
  BY_SEARCH("exactly, by a search over its choices"),
  /** Binary decision diagrams of independent modules. */
  BY_DIAGRAMS("exactly, by decision diagrams"),
  /** One for each group of queries: many effects can entangle causes that each alone does not. */
  IN_GROUPS("exactly, by one variable elimination for each group of conclusions"),
  /** Messages that are kept between changes. */
  IN_A_TREE("exactly, in a junction tree"),
  APPROXIMATELY("approximately, by sampling, since it is over the budget"),
  REFUSED("not at all, since it is over the budget");

  /** The ways of making a circuit, in the order in which they get their turns. */
  public static final List<Strategy> OF_COMPILING =
      List.of(TOGETHER, BY_SEARCH, BY_DIAGRAMS, IN_GROUPS);

  private final String words;

  Strategy(String words) {
    this.words = words;
  }

  /** What follows "solved". */
  public String words() {
    return words;
  }
}
