package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.message.Recipe;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The counts of a {@link Summation}'s terms at one node and below it. It sends up their chance
 * given the variables that it shares with its parent, and the evidence below. The topmost sends
 * their chance given all the evidence.
 */
final class PartialSum implements Node.Watcher, Message.Owner {
  /** The counts that are given the same variables. */
  private record Input(List<Variable> scope, ProductTree sum) {}

  /** A table of counts, and the variables that they are given. */
  record Counts(List<Variable> scope, Recipe table) {
    void addTo(Operands operands, Variable reading) {
      operands.add(table, Operands.with(scope, reading));
    }
  }

  final Node node;
  final JunctionTree tree;
  @Nullable PartialSum parent;

  final Summation summation;
  private final List<Input> inputs = new ArrayList<>(1);
  private final List<Summation.Term> terms = new ArrayList<>(0);
  private int children;

  /** The name that its table last had, which it has even if it counts nothing. */
  private @Nullable ContentHash name;

  /** What it last sent, and the sum that has it. */
  @Nullable Message sent;

  private @Nullable ProductTree receiver;

  PartialSum(Summation summation, Node node, JunctionTree tree) {
    this.summation = summation;
    this.node = node;
    this.tree = tree;
    node.watch(this);
  }

  void add(Summation.Term term) {
    terms.add(term);
    term.home = this;
    if (term.table != null) {
      sumGiven(term.scope()).add(term.table);
    }
    summation.change(this);
  }

  void remove(Summation.Term term) {
    terms.remove(term);
    if (term.table != null) {
      sumGiven(term.scope()).remove(term.table);
    }
    shrink();
  }

  void hangOn(PartialSum above) {
    takeBack();
    summation.copies.moved |= name != null;
    parent = above;
    above.children++;
    summation.change(this);
  }

  /** Names its table anew; true if that differs from what it has sent. */
  boolean send() {
    if (Variable.jointSize(shared()) * summation.reading.size()
        > Summation.MOST_STATES * summation.room) {
      throw new Unsuited(summation.origin);
    }
    ContentHash next = recipe().name();
    boolean same = next.equals(name);
    summation.copies.moved |= name != null && !same;
    name = next;
    if (inputs.stream().allMatch(input -> input.sum.size() == 0)) {
      boolean had = sent != null;
      takeBack();
      return had;
    } else if (sent != null && same) {
      return false;
    }
    takeBack();
    sent = new Message(next, this);
    sent.work = inputs.stream().mapToInt(input -> input.sum.work()).sum();
    if (node instanceof Clique && Message.isToBePinned(node)) {
      sent.pin();
    }
    receiver = parent == null ? summation.total : parent.sumGiven(shared());
    receiver.add(sent);
    return true;
  }

  @Override
  public Recipe recipe() {
    Counts counts = countsWith(null, null);
    if (parent != null && node instanceof Junction) {
      return counts.table;
    }
    Operands operands =
        node instanceof Clique clique
            ? clique.operands(parent == null ? null : clique.parent)
            : ((Junction) node).operands(List.of());
    counts.addTo(operands, summation.reading);
    return operands.conditional(summation.reading, parent == null ? List.of() : shared());
  }

  /** Its own counts added to some others, but for those of one child. */
  Counts countsWith(@Nullable Counts others, @Nullable PartialSum except) {
    Counts counts = others;
    for (Input input : inputs) {
      Recipe more =
          input.sum.without(except != null && except.receiver == input.sum ? except.sent : null);
      if (more != null) {
        counts = counts == null ? new Counts(input.scope, more) : sum(counts, input.scope, more);
      }
    }
    return counts == null ? new Counts(List.of(), summation.counters.zero()) : counts;
  }

  private Counts sum(Counts counts, List<Variable> scope, Recipe more) {
    List<Variable> both = Stream.concat(counts.scope.stream(), scope.stream()).distinct().toList();
    return new Counts(
        both,
        summation.counters.sum(
            both.stream().mapToInt(Variable::size).toArray(),
            counts.table,
            Operands.positions(counts.scope, both),
            more,
            Operands.positions(scope, both)));
  }

  @Override
  public void changedBelow() {
    summation.change(this);
  }

  @Override
  public void visited() {
    if (parent == null) {
      summation.change(this);
    }
  }

  @Override
  public void lost(Clique clique) {
    summation.unplaced.addAll(terms);
    for (Junction junction : clique.children) {
      PartialSum child = summation.sums.get(junction);
      if (child != null && child.parent == this) {
        child.takeBack();
        child.parent = null;
        summation.orphans.add(child);
      }
    }
    terms.clear();
    children = 0;
    shrink();
  }

  /** Follows the loss of a term or a child. A sum with neither goes, and so on upwards. */
  private void shrink() {
    PartialSum sum = this;
    while (sum != null && sum.children == 0 && sum.terms.isEmpty()) {
      sum.takeBack();
      sum.node.unwatch(sum);
      summation.forget(sum);
      sum = sum.parent;
      if (sum != null) {
        sum.children--;
      }
    }
    if (sum != null) {
      summation.change(sum);
    }
  }

  private void takeBack() {
    if (sent != null) {
      Objects.requireNonNull(receiver).remove(sent);
      sent = null;
    }
  }

  private List<Variable> shared() {
    return node instanceof Clique clique ? clique.parent.scope : node.scope;
  }

  private ProductTree sumGiven(List<Variable> scope) {
    for (Input input : inputs) {
      if (input.scope.equals(scope)) {
        return input.sum;
      }
    }
    inputs.add(new Input(List.copyOf(scope), summation.newSum(Variable.jointSize(scope))));
    return inputs.get(inputs.size() - 1).sum;
  }
}
