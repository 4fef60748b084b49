package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.engine.message.Recipe;
import io.credence.aproblog.internal.engine.message.TableStore;
import io.credence.aproblog.internal.engine.message.WeightTable;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one side of a tree last told the other. It refers to no earlier message: if its table is
 * dropped, that is computed again from the tree as it is now, which gives the same up to rounding.
 */
final class Message extends Recipe {
  /** Whatever holds a message, and knows how it is made. */
  interface Owner {
    /** The message as it would be with the present ones around it; null if nothing goes into it. */
    @Nullable Recipe recipe();
  }

  /**
   * One message in so many is pinned, at random, so that on any path about this many have to be
   * restored at most. That costs each step of a chain about as much memory as its summary does.
   */
  private static final int PINNED_ONE_IN = 128;

  private final Owner owner;

  /** The states that a message up the tree rules out, if any. */
  @Nullable BitSet impossible;

  /** For a sum of counts, how many of its terms would have to be counted again to restore it. */
  int work = 1;

  Message(ContentHash name, Owner owner) {
    super(name);
    this.owner = owner;
  }

  /** Whether the messages of this node are among those that hold on to their tables. */
  static boolean isToBePinned(Node node) {
    int rarity = Math.max(1, Variable.jointSize(node.scope) / Junction.MOST_STATES);
    return Hashing.mix(node.newest()) % ((long) PINNED_ONE_IN * rarity * rarity) == 0;
  }

  @Override
  protected List<Recipe> inputs() {
    return List.of(Objects.requireNonNull(owner.recipe()));
  }

  @Override
  protected WeightTable compute(List<WeightTable> inputs, TableStore store) {
    return TableStore.restored(inputs.get(0));
  }
}
