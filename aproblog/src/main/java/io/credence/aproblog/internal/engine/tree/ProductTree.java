package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.message.Recipe;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The product of tables that come and go. Alike ones are raised to a power by squaring, and the
 * kinds keep their places in a balanced tree, so a change takes a number of products that grows as
 * the log of theirs. No running total is kept, so nothing drifts.
 */
final class ProductTree {
  /** So many tables are simply multiplied in turn. */
  private static final int FEW = 4;

  /** Tables of one name. Any of them can restore it. */
  private record Kind(int place, Set<Recipe> members) implements Message.Owner {
    @Override
    public Recipe recipe() {
      return members.iterator().next();
    }
  }

  /** Some neighbouring places: one with its kind, or two halves. */
  private static final class Span {
    /** How many tables would have to be made again to restore its product. */
    int work;

    @Nullable Span left;
    @Nullable Span right;
    @Nullable Kind kind;
    @Nullable Recipe product;
    boolean known;
  }

  private final BinaryOperator<Recipe> times;

  /** A product that takes so much work is pinned, which bounds the work of restoring any other. */
  private final int workToPin;

  private final List<Recipe> few = new ArrayList<>(1);
  private Map<ContentHash, Kind> kinds = Map.of();
  private @Nullable BitSet taken;
  private @Nullable Span root;
  private int places = 1;
  private int size;

  ProductTree(BinaryOperator<Recipe> times, int workToPin) {
    this.times = times;
    this.workToPin = workToPin;
  }

  int size() {
    return size;
  }

  void add(Recipe table) {
    size++;
    few.add(table);
    if (taken == null && size > FEW) {
      taken = new BitSet();
      kinds = new HashMap<>();
    }
    BitSet used = taken;
    if (used != null) {
      for (Recipe each : few) {
        Kind kind =
            kinds.computeIfAbsent(
                each.name(), name -> new Kind(used.nextClearBit(0), new LinkedHashSet<>(2)));
        used.set(kind.place);
        kind.members.add(each);
        reopen(kind.place).kind = kind;
      }
      few.clear();
    }
  }

  void remove(Recipe table) {
    size--;
    if (taken == null) {
      few.remove(table);
      return;
    }
    Kind kind = Objects.requireNonNull(kinds.get(table.name()));
    kind.members.remove(table);
    Span leaf = reopen(kind.place);
    if (kind.members.isEmpty()) {
      kinds.remove(table.name());
      taken.clear(kind.place);
      leaf.kind = null;
    }
  }

  /** The product of all, of which there must be one. */
  Recipe product() {
    return Objects.requireNonNull(without(null));
  }

  /**
   * The product of all but one, if that is given; null if there are no others. It is multiplied
   * from the top down, so neighbours have most of their products in common.
   */
  @Nullable Recipe without(@Nullable Recipe table) {
    Recipe product = productOf(root, places);
    for (Recipe each : few) {
      product = each == table ? product : times(product, each);
    }
    Kind kind = table == null ? null : kinds.get(table.name());
    if (kind == null) {
      return product;
    }
    product = null;
    Span span = Objects.requireNonNull(root);
    for (int half = places / 2; half > 0; half /= 2) {
      boolean left = (kind.place & half) == 0;
      Recipe other = productOf(left ? span.right : span.left, half);
      product = other == null ? product : times(product, other);
      span = Objects.requireNonNull(left ? span.left : span.right);
    }
    return kind.members.size() == 1
        ? product
        : times(product, power(kind, kind.members.size() - 1));
  }

  /** The work of restoring the product that it last gave. */
  int work() {
    int work = workOf(root);
    for (Recipe table : few) {
      work += workOf(table);
    }
    return work;
  }

  private static int workOf(@Nullable Span span) {
    return span == null ? 0 : span.work;
  }

  private static int workOf(Recipe table) {
    return table instanceof Message message ? message.work : 1;
  }

  /** The span of one place. It and all those above it are to be multiplied again. */
  private Span reopen(int place) {
    for (; place >= places; places *= 2) {
      Span above = new Span();
      above.left = root;
      root = above;
    }
    root = root == null ? new Span() : root;
    Span span = root;
    for (int half = places / 2; half > 0; half /= 2) {
      span.known = false;
      if ((place & half) == 0) {
        span.left = span.left == null ? new Span() : span.left;
        span = span.left;
      } else {
        span.right = span.right == null ? new Span() : span.right;
        span = span.right;
      }
    }
    span.known = false;
    return span;
  }

  private @Nullable Recipe productOf(@Nullable Span span, int width) {
    if (span == null || span.known) {
      return span == null ? null : span.product;
    }
    if (width == 1) {
      span.product = span.kind == null ? null : power(span.kind, span.kind.members.size());
      span.work = span.kind == null ? 0 : workOf(span.kind.recipe());
    } else {
      Recipe right = productOf(span.right, width / 2);
      Recipe left = productOf(span.left, width / 2);
      span.product = right == null ? left : times(left, right);
      span.work = workOf(span.left) + workOf(span.right);
    }
    if (span.product != null && span.work >= workToPin) {
      span.product.pin();
      // So only every second level above is pinned, which takes a third less memory.
      span.work = (workToPin + 3) / 4;
    }
    span.known = true;
    return span.product;
  }

  /**
   * The high powers come first, so that one more member leaves most of the products as they are.
   */
  private Recipe power(Kind kind, int exponent) {
    List<Recipe> squares = new ArrayList<>(List.of(new Message(kind.recipe().name(), kind)));
    while (exponent >> squares.size() != 0) {
      Recipe last = squares.get(squares.size() - 1);
      squares.add(times.apply(last, last));
    }
    Recipe power = null;
    for (int bit = squares.size() - 1; bit >= 0; bit--) {
      power = (exponent >> bit & 1) == 1 ? times(power, squares.get(bit)) : power;
    }
    return Objects.requireNonNull(power);
  }

  private Recipe times(@Nullable Recipe one, Recipe other) {
    return one == null ? other : times.apply(one, other);
  }
}
