package io.credence.aproblog.internal.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A compound term. Lists are made of {@code '.'/2} and {@code []}. */
public final class Struct extends Term {
  /** The offset of a term that stands nowhere in the text. */
  public static final int NOWHERE = -1;

  private final Symbol functor;
  private final Term[] args;
  private final int size;
  private final int offset;

  /** A term that was computed. It keeps the array, which must not be empty or be changed. */
  public Struct(Symbol functor, Term... args) {
    this(functor, args, NOWHERE);
  }

  Struct(Symbol functor, Term[] args, int offset) {
    super(hash(functor, args), areGround(args));
    this.functor = functor;
    this.args = args;
    this.offset = offset;
    long cells = 1;
    for (Term arg : args) {
      cells += arg instanceof Struct inner ? inner.size : 1;
    }
    this.size = (int) Math.min(cells, Integer.MAX_VALUE);
  }

  /** The items, followed by {@code tail}: {@link Symbol#NIL} for a proper list. */
  public static Term list(List<? extends Term> items, Term tail) {
    Term list = tail;
    for (int i = items.size() - 1; i >= 0; i--) {
      list = new Struct(Symbol.CONS, items.get(i), list);
    }
    return list;
  }

  private static int hash(Symbol functor, Term[] args) {
    int hash = functor.hashCode();
    for (Term arg : args) {
      hash = mix(hash, arg.hashCode());
    }
    return hash;
  }

  private static boolean areGround(Term[] args) {
    for (Term arg : args) {
      if (!arg.isGround()) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Symbol functor() {
    return functor;
  }

  @Override
  public int arity() {
    return args.length;
  }

  @Override
  public Term arg(int index) {
    return args[index];
  }

  /** How many names, numbers and variables it has when written out, up to the largest int. */
  public int size() {
    return size;
  }

  /** Where it starts in the text, or {@link #NOWHERE}. */
  public int offset() {
    return offset;
  }

  /** Whether the other has the same name and number of arguments. */
  public boolean hasShapeOf(Struct other) {
    return args.length == other.args.length && functor.equals(other.functor);
  }

  @Override
  boolean sameAs(Term other) {
    if (!(other instanceof Struct first)) {
      return false;
    }
    Deque<Struct> pairs = null;
    Struct left = this;
    Struct right = first;
    while (left.hasShapeOf(right)) {
      for (int i = 0; i < left.args.length; i++) {
        Term x = left.args[i];
        Term y = right.args[i];
        if (x instanceof Struct a && y instanceof Struct b && a.hashCode() == b.hashCode()) {
          if (a.args != b.args) {
            pairs = pairs == null ? new ArrayDeque<>() : pairs;
            pairs.push(b);
            pairs.push(a);
          }
        } else if (!x.equals(y)) {
          return false;
        }
      }
      if (pairs == null || pairs.isEmpty()) {
        return true;
      }
      left = pairs.pop();
      right = pairs.pop();
    }
    return false;
  }
}
