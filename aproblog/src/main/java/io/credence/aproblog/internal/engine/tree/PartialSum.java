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

  final Node node;
  final JunctionTree tree;
  @Nullable PartialSum parent;

  final Summation summation;
  private final List<Input> inputs = new ArrayList<>(1);
  private final List<Summation.Term> terms = new ArrayList<>(0);
  private int children;

  /** What it last sent, and the sum that has it. */
  private @Nullable Message sent;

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
    sumGiven(term.scope()).add(Objects.requireNonNull(term.table));
    summation.change(this);
  }

  void remove(Summation.Term term) {
    terms.remove(term);
    sumGiven(term.scope()).remove(Objects.requireNonNull(term.table));
    shrink();
  }

  void hangOn(PartialSum above) {
    takeBack();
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
    ContentHash name = recipe().name();
    if (sent != null && sent.name().equals(name)) {
      return false;
    }
    takeBack();
    sent = new Message(name, this);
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
    List<Variable> scope = List.of();
    Recipe counts = null;
    for (Input input : inputs) {
      if (input.sum.size() > 0 && counts == null) {
        counts = input.sum.product();
        scope = input.scope;
      } else if (input.sum.size() > 0) {
        List<Variable> both =
            Stream.concat(scope.stream(), input.scope.stream()).distinct().toList();
        counts =
            summation.counters.sum(
                both.stream().mapToInt(Variable::size).toArray(),
                Objects.requireNonNull(counts),
                Operands.positions(scope, both),
                input.sum.product(),
                Operands.positions(input.scope, both));
        scope = both;
      }
    }
    if (parent != null && node instanceof Junction) {
      return Objects.requireNonNull(counts);
    }
    Operands operands =
        node instanceof Clique clique
            ? clique.operands(parent == null ? null : clique.parent)
            : ((Junction) node).operands(List.of());
    operands.add(Objects.requireNonNull(counts), Operands.with(scope, summation.reading));
    return operands.conditional(summation.reading, parent == null ? List.of() : shared());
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
