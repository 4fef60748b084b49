package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.message.Contraction;
import io.credence.aproblog.internal.engine.message.Quotient;
import io.credence.aproblog.internal.engine.message.Recipe;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The product of the many messages that meet in a junction, and that of all but a few, which are
 * divided out of it. The states that messages rule out are counted apart, so no 0 is ever divided.
 */
final class SiblingProducts {
  /** A pinned product then takes about 1.5 kB for each kind of message, whatever its states. */
  private static final int KINDS_TO_PIN_PER_STATE = 32;

  /** From so many states on, as under four causes, some are nearly always beyond all doubt. */
  private static final int WIDE = 16;

  private final ProductTree product;
  private final Map<Message, Recipe> filled = new HashMap<>();

  /** For each state, how many messages rule it out. */
  private final int[] vetoes;

  SiblingProducts(int states) {
    product =
        new ProductTree(
            (one, other) -> Contraction.product(states, one, other, Contraction.Scaling.ALL_STATES),
            KINDS_TO_PIN_PER_STATE * states);
    vetoes = new int[states];
  }

  int size() {
    return product.size();
  }

  void add(Message message) {
    count(message, 1, vetoes);
    product.add(
        message.impossible == null ? message : filled.computeIfAbsent(message, Quotient::filled));
  }

  void remove(Message message) {
    count(message, -1, vetoes);
    product.remove(Objects.requireNonNullElse(filled.remove(message), message));
  }

  /** The product of all the messages but these, which leave at least one. */
  Recipe without(List<Message> messages) {
    BitSet impossible = new BitSet();
    if (!filled.isEmpty()) {
      int[] left = vetoes.clone();
      messages.forEach(message -> count(message, -1, left));
      for (int state = 0; state < left.length; state++) {
        impossible.set(state, left[state] > 0);
      }
    }
    return Quotient.without(product.product(), messages, impossible);
  }

  /** Whether it has many states, and many messages, none of which rules one out. */
  boolean isWide() {
    return vetoes.length >= WIDE && size() > Junction.FEW && filled.isEmpty();
  }

  /** What a wide junction believes, given also a message from above, without these messages. */
  Recipe beliefWithout(@Nullable Message above, List<Message> messages) {
    Recipe all = product.product();
    return Quotient.ofBelief(
        above == null
            ? all
            : Contraction.product(vetoes.length, above, all, Contraction.Scaling.ALL_STATES),
        messages);
  }

  private static void count(Message message, int step, int[] counts) {
    if (message.impossible != null) {
      message.impossible.stream().forEach(state -> counts[state] += step);
    }
  }
}
