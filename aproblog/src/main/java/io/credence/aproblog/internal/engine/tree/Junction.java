package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.message.Contraction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The variables that some cliques share. All the cliques that hang on a shared cause meet in one
 * junction, so one of them can come or go without a look at the others.
 */
final class Junction extends Node {
  /** With its draws, a message over so many states takes 1 MB, and the store holds only dozens. */
  static final int MOST_STATES = 32;

  /** The same with {@link Variable#wide} variables, if the heap has room: twelve shared causes. */
  static final int MOST_WIDE_STATES = 4096;

  /** Up to so many messages are handed on one by one rather than multiplied. */
  static final int FEW = 6;

  final List<Clique> children = new ArrayList<>(1);

  /** Null at the root, which has no variables. */
  @Nullable Clique parent;

  /** The children's messages, until there are more than a few. */
  private List<Message> few = List.of();

  private @Nullable SiblingProducts products;

  Junction(List<Variable> scope) {
    super(scope);
  }

  @Override
  @Nullable Clique parent() {
    return parent;
  }

  @Override
  List<Clique> children() {
    return children;
  }

  @Override
  public @Nullable Contraction recipe() {
    return parent == null ? null : parent.operands(this).normalised(scope);
  }

  void attach(Clique child) {
    child.index = children.size();
    children.add(child);
  }

  void detach(Clique child) {
    Clique last = children.remove(children.size() - 1);
    if (last != child) {
      last.index = child.index;
      children.set(child.index, last);
    }
    if (child.message != null) {
      replace(child.message, null);
      child.tree.touch(this);
    }
  }

  /** Notes that a child says something else. */
  void replace(@Nullable Message old, @Nullable Message next) {
    if (products == null && (next == null || old != null || few.size() < FEW)) {
      List<Message> messages = new ArrayList<>(few);
      messages.remove(old);
      if (next != null) {
        messages.add(next);
      }
      few = List.copyOf(messages);
      return;
    }
    if (products == null) {
      products = new SiblingProducts(Variable.jointSize(scope));
      few.forEach(products::add);
      few = List.of();
    }
    if (old != null) {
      products.remove(old);
    }
    if (next != null) {
      products.add(next);
    }
  }

  /** Whether no child says anything. */
  boolean isSilent() {
    return products == null ? few.isEmpty() : products.size() == 0;
  }

  /** What the parent and all the children but these say. */
  Operands operands(List<Clique> except) {
    Operands operands = new Operands(scope);
    addAllBut(except, operands);
    return operands;
  }

  void addAllBut(List<Clique> except, Operands operands) {
    if (products != null && products.isWide() && !except.isEmpty()) {
      operands.add(products.beliefWithout(message, messagesOf(except)), scope);
      return;
    }
    if (message != null) {
      operands.add(message, scope);
    }
    addFromBelow(except, operands);
  }

  /** Adds what the children say, but for these. */
  void addFromBelow(List<Clique> except, Operands operands) {
    List<Message> left = messagesOf(except);
    if (products != null && products.size() > left.size()) {
      operands.add(products.without(left), scope);
    }
    for (Message other : few) {
      if (!left.contains(other)) {
        operands.add(other, scope);
      }
    }
  }

  private static List<Message> messagesOf(List<Clique> cliques) {
    List<Message> messages = new ArrayList<>(cliques.size());
    for (Clique clique : cliques) {
      if (clique.message != null) {
        messages.add(clique.message);
      }
    }
    return messages;
  }
}
