package io.credence.drools.internal.reasons;

import io.credence.aproblog.Place;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A rule with one of the facts that it concludes or inserts.
 *
 * @param header what stands between the rule's name and its conditions
 * @param conditions with those that it inherits; null if they cannot be read
 */
record Producer(
    RuleFile file,
    String rule,
    Place place,
    boolean uncertain,
    List<Token> header,
    @Nullable Condition conditions,
    Product product) {

  /**
   * A head, or what a consequence passes to {@code insert}.
   *
   * @param type null if the text does not show it
   * @param values the expression for each field that has a known one
   * @param conditional whether the consequence may pass it by
   * @param weight its weight or probability, if it is a head of a choice
   */
  record Product(
      List<Token> tokens,
      @Nullable Class<?> type,
      Map<String, List<Token>> values,
      boolean conditional,
      List<Token> weight) {
    Product(
        List<Token> tokens,
        @Nullable Class<?> type,
        Map<String, List<Token>> values,
        boolean conditional) {
      this(tokens, type, values, conditional, List.of());
    }
  }

  /** Whether it could give a fact of the goal's type. */
  boolean mayGive(FactGoal goal) {
    return product.type != null && goal.admits(product.type);
  }

  /** The value of an attribute of the rule, or else of its file; empty if there is none. */
  String attribute(String name) {
    for (int at = 0; at + 1 < header.size(); at++) {
      if (header.get(at).is(name)) {
        return header.get(at + 1).unquoted();
      }
    }
    return file.attributes.stream()
        .filter(each -> each.name().equals(name) && !each.value().isEmpty())
        .map(each -> each.value().get(0).unquoted())
        .findFirst()
        .orElse("");
  }
}
