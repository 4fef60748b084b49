package io.credence.aproblog;

import java.util.List;
import java.util.Map;

/** Explains the conclusions of one program or session. Not safe for use by several threads. */
public interface Explainer {

  /**
   * Explains one conclusion, named as in the results, such as {@code Fraud(11)}.
   *
   * @throws IllegalArgumentException if there is no such conclusion; the message names the nearest
   * @throws InputException if a {@link Problem} leaves the conclusion without an answer
   */
  Explanation explain(String atom);

  /**
   * Explains conclusions in the order given, until a few seconds' work is spent. The result leaves
   * out the later ones, any that rest on over 50,000 ground rules, and any for which {@link
   * #explain} would throw.
   */
  Map<String, Explanation> explainAll(List<String> atoms);
}
