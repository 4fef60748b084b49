package io.credence.aproblog.internal.engine.total;

/** The worlds of one component given its evidence: 64 for each draw of the labels, a bit each. */
interface WorldSource {

  /**
   * Samples the worlds of a draw, which are the same at every call.
   *
   * @param into for each of the component's queries, the worlds where it holds
   * @return the log of the evidence's probability under the draw, up to a constant
   */
  double sample(int draw, long[] into);
}
