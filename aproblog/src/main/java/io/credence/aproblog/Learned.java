package io.credence.aproblog;

import io.credence.beta.Label;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A model after learning from cases. Immutable.
 *
 * @param text the model, with only its labels changed
 * @param labels the labels that changed, by the name of their rule, in the order of the text
 * @param impossibleCases the cases that were left out because the model rules them out
 * @param warnings which labels were left as they are, and which the cases cannot tell apart, each
 *     as {@code file:line:column: warning: text}
 */
public record Learned(
    String text,
    Map<String, Label> labels,
    List<ImpossibleCase> impossibleCases,
    List<String> warnings) {

  /** Copies the collections. */
  public Learned {
    labels = Collections.unmodifiableMap(new LinkedHashMap<>(labels));
    impossibleCases = List.copyOf(impossibleCases);
    warnings = List.copyOf(warnings);
  }

  /**
   * A case that has probability 0 whatever is learned.
   *
   * @param index its position among the cases given, from 0
   * @param reason which of its values conflict with the rules
   */
  public record ImpossibleCase(int index, String reason) {}
}
