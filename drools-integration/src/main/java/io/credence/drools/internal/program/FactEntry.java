package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Gloss;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactAccess;
import io.credence.drools.spi.fact.FactText;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;

/**
 * The atom of one uncertain fact in a session, with the twin that uncertain rules match while some
 * rule derives it, and the conclusion that ordinary rules match while its probability is above 0.
 */
public final class FactEntry extends Atom implements FactAccess.Entry {
  public final UncertainFact twin;

  /** The hash of the fields under which the table keeps this node. */
  int hash;

  @Nullable FactEntry nextInTable;

  public @Nullable FactHandle twinHandle;
  public @Nullable UncertainFact conclusion;
  public @Nullable FactHandle conclusionHandle;

  /**
   * Where its latest estimate is listed until it is published, or -1. A reference here would have
   * the collector scan every old entry that gets a new estimate.
   */
  public int pendingAt = -1;

  /** The chores that are still to do, a bit each. */
  private byte chores;

  /** Present if an uncertain fact first derived this one, or was first derived from it. */
  RecursionGuard.@Nullable Position position;

  /** Present while some match could prevent the fact. */
  @Nullable Prevention prevention;

  /** The node for the fact that {@code name} stands for. */
  FactEntry(UncertainFact name, int hash, double baseRate) {
    super(baseRate);
    this.hash = hash;
    twin = FactAccess.blankCopy(name);

    FactAccess.setEntry(twin, this);
  }

  /** The fact that the atom is, or says to be made true or prevented. */
  public static FactEntry of(Atom atom) {
    return (FactEntry) (atom.key() instanceof Gloss gloss ? gloss.subject() : atom.key());
  }

  /** Follows a new version of the rules; false if its base rate is the same. */
  boolean follow(BaseRates rates) {
    double rate = rates.of(twin);
    if (rate == baseRate()) {
      return false;
    }
    setBaseRate(rate);
    schedule(Chore.REFRESH_CONCLUSION);
    return true;
  }

  @Override
  public @Nullable UncertainFact conclusion() {
    return conclusion;
  }

  /** What a rule that derives this fact has for its head. */
  Atom[] derived() {
    return prevention == null ? alone() : prevention.made;
  }

  /** Whether its lineage was too large when this fact joined it, so that no rule may match it. */
  public boolean isCutOff() {
    return position != null && position.cutOff();
  }

  /** Whether any match mentions this fact. */
  public boolean isMentioned() {
    return isUsed() || prevention != null;
  }

  /** Notes that the chore is to be done; false if that was known. */
  public boolean schedule(Chore chore) {
    boolean known = needs(chore);
    chores = (byte) (chores | chore.bit);
    return !known;
  }

  public boolean needs(Chore chore) {
    return (chores & chore.bit) != 0;
  }

  public void done(Chore chore) {
    chores = (byte) (chores & ~chore.bit);
  }

  @Override
  public String toString() {
    return FactText.atom(twin);
  }
}
