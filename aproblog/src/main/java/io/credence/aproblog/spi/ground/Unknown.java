package io.credence.aproblog.spi.ground;

import io.credence.aproblog.Problem;
import io.credence.beta.Label;
import io.credence.beta.spi.Formula;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One unknown probability θ, shared by every rule that holds this object. Equality is identity.
 * Change its value through {@link GroundProgram#relabel}.
 */
public final class Unknown {
  private String name;
  private final Origin origin;
  private @Nullable Label label;
  private @Nullable String fault;
  private Problem.Kind faultKind = Problem.Kind.BAD_LABEL;

  /**
   * An unknown with a value. The name is shown to users, and orders the draws of unknowns with the
   * same rule and value, so it must be the same on every run. It need not be unique.
   */
  public Unknown(String name, Origin origin, Label label) {
    this(name, origin, label, null);
  }

  private Unknown(String name, Origin origin, @Nullable Label label, @Nullable String fault) {
    this.name = name;
    this.origin = origin;
    this.label = label;
    this.fault = fault;
  }

  /** An unknown whose value is bad. Each component that uses it reports {@code fault}. */
  public static Unknown faulty(String name, Origin origin, String fault) {
    return new Unknown(name, origin, null, fault);
  }

  /** An unknown that voids each component that uses it, with a problem of this kind. */
  public static Unknown faulty(String name, Origin origin, Problem.Kind kind, String fault) {
    Unknown unknown = faulty(name, origin, fault);
    unknown.faultKind = kind;
    return unknown;
  }

  /** Another unknown with this one's name and its value or fault. */
  public Unknown copy() {
    Unknown copy = new Unknown(name, origin, label, fault);
    copy.faultKind = faultKind;
    return copy;
  }

  public String name() {
    return name;
  }

  /** Changes the name. Relabel it too, so that its conclusions are recomputed. */
  public void rename(String name) {
    this.name = name;
  }

  public Origin origin() {
    return origin;
  }

  /** The value. Only an unknown without a {@link #fault()} has one. */
  public Label label() {
    return Objects.requireNonNull(label, fault);
  }

  /** What is wrong with the value and what to do, if anything is. */
  public @Nullable String fault() {
    return fault;
  }

  /** The kind of problem that the {@link #fault()} is. */
  public Problem.Kind faultKind() {
    return faultKind;
  }

  /**
   * Equal for two unknowns if evidence on one may say something of the other. Any two labels with
   * formulas may rest on the same quantities.
   */
  public Object doubt() {
    return label == null || label.formula() == null ? this : Formula.class;
  }

  void spoil(String reason) {
    label = null;
    fault = reason;
  }

  void set(Label label) {
    this.label = label;
    this.fault = null;
  }

  @Override
  public String toString() {
    return name;
  }
}
