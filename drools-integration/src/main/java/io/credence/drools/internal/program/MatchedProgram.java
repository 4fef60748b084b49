package io.credence.drools.internal.program;

import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Gloss;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.Match;

/**
 * The ground program of a session's current matches. A match that says the same changes nothing.
 */
public final class MatchedProgram {
  public final GroundProgram program = new GroundProgram();
  private final FactTable nodes = new FactTable();
  public final Refiling objects = new Refiling(nodes, this);
  private final Scorecards scorecards = new Scorecards(this);
  public final Unknowns unknowns = new Unknowns(program, scorecards::revalue);
  public final TotalMatches totals = new TotalMatches();
  private final WideConditions wide = new WideConditions(program);
  private final KeyedChoices choices = new KeyedChoices(this);
  private final Reports reports = new Reports(program, this::touch);
  private List<FactEntry> touched = new ArrayList<>();
  private boolean mayPrevent;
  private boolean losses;
  private BaseRates baseRates = new BaseRates(Map.of());
  public long largestLineage = RecursionGuard.limit(Settings.defaults().budget());

  /** Makes the draft what its match says, in place of whatever it said before. */
  public void put(Match match, MatchDraft draft) {
    boolean holding = objects.catchUp(draft.heads);
    MatchGrounding grounding = MatchGrounding.of(match);
    if (grounding == null) {
      grounding = MatchGrounding.begin(match);
    }
    if (draft.sums) {
      totals.put(grounding, draft);
      return;
    }
    Origin origin = draft.site.origin();
    ConditionLiterals body = ConditionLiterals.of(draft.conditions, origin, grounding, wide);
    if (body == null) {
      withdraw(match);
      return;
    }
    objects.keepHeads(grounding, holding ? draft.heads : List.of());
    if (draft.keys == null && draft.observed.isEmpty()) {
      if (draft.isSign()) {
        weigh(grounding, draft, body);
      } else {
        derive(grounding, draft, body);
      }
      grounding.rest();
      wide.settle();
      return;
    }
    wide.settle();
    if (!body.alwaysHolds()) {
      // The conditions of these rules are on ordinary facts, so nothing else can be in doubt.
      draft.spoil(ConditionLiterals.BAD_COUNT);
    }
    if (draft.keys != null) {
      choices.put(grounding, draft);
    } else if (draft.labelled) {
      Unknown fault = draft.likelihood == null ? unknowns.acquire(draft, grounding) : null;
      grounding.observations().forEach(this::remove);
      grounding.setObservations(List.of());
      reports.put(
          grounding,
          atomsOf(draft.heads),
          new Reports.Claim(draft.observed, draft.likelihood, fault, origin));
    } else {
      reports.remove(grounding);
      observe(grounding, atomsOf(draft.heads), draft.observed, origin);
    }
  }

  private void derive(MatchGrounding grounding, MatchDraft draft, ConditionLiterals body) {
    Origin origin = draft.site.origin();
    Atom[] positive = body.positive();
    Atom[] heads = headsOf(draft.heads, draft.prevents, positive, origin);
    Unknown unknown = unknowns.acquire(draft, grounding);
    scorecards.remove(grounding);
    Unknown fault = RecursionGuard.faultOf(heads);
    Rule rule =
        new MatchedRule(
            heads,
            positive,
            body.negative(),
            fault != null ? fault : unknown,
            origin,
            grounding.match);
    if (grounding.rule == null || !same(grounding.rule, rule)) {
      List<Rule> auxiliary = body.auxiliary().isEmpty() ? List.of() : List.copyOf(body.auxiliary());
      for (int i = 0; i < auxiliary.size(); i++) {
        program.add(auxiliary.get(i));
      }
      replaceRule(grounding, rule);
      for (int i = 0; i < grounding.auxiliary().size(); i++) {
        removeAuxiliary(grounding.auxiliary().get(i));
      }
      grounding.setAuxiliary(auxiliary);
    } else {
      // A conclusion that the application has deleted comes back even so.
      touchHeads(rule);
    }
  }

  /** Nested conditions become one atom of the match's own, which a scorecard can read. */
  private void weigh(MatchGrounding grounding, MatchDraft draft, ConditionLiterals body) {
    Sign sign =
        new Sign(
            grounding, draft, body, Objects.requireNonNull(unknowns.acquire(draft, grounding)));
    sign.auxiliary.forEach(program::add);
    grounding.auxiliary().forEach(this::removeAuxiliary);
    grounding.setAuxiliary(sign.auxiliary);
    exchange(grounding.rule, null);
    grounding.rule = null;
    scorecards.put(sign);
  }

  /** Takes back what the match said; false if it had said nothing. */
  public boolean withdraw(Match match) {
    MatchGrounding grounding = MatchGrounding.of(match);
    if (grounding == null) {
      return false;
    }
    objects.keepHeads(grounding, List.of());
    grounding.end();
    if (grounding.rule != null) {
      remove(grounding.rule);
    }
    grounding.auxiliary().forEach(this::removeAuxiliary);
    grounding.observations().forEach(this::remove);
    reports.remove(grounding);
    choices.remove(grounding);
    scorecards.remove(grounding);
    totals.remove(grounding);
    unknowns.release(grounding);
    wide.settle();
    return true;
  }

  /** Takes back what each match of these rules said. */
  public void withdrawAll(Predicate<org.kie.api.definition.rule.Rule> rules) {
    List<@Nullable Object> all = new ArrayList<>(choices.matches());
    all.addAll(reports.matches());
    all.addAll(scorecards.matches());
    all.addAll(totals.matches());
    program.rules().forEach(each -> all.add(each.match()));
    program.observations().forEach(each -> all.add(each.match()));
    for (Object each : all) {
      if (each instanceof MatchGrounding grounding && rules.test(grounding.match.getRule())) {
        withdraw(grounding.match);
      }
    }
  }

  /** Adopts the base rates of a version of the rules; false if no fact's is another than before. */
  public boolean setBaseRates(BaseRates rates) {
    boolean changed = false;
    if (!rates.equals(baseRates)) {
      baseRates = rates;
      for (FactEntry node : nodes()) {
        changed |= node.follow(rates);
      }
    }
    return changed;
  }

  public boolean hasTouched() {
    return !touched.isEmpty();
  }

  /**
   * The nodes whose rules or observations have changed since the last call, each with {@link
   * Chore#OFFER_TWIN} still to do.
   */
  public List<FactEntry> takeTouched() {
    settle();
    List<FactEntry> taken = touched;
    touched = new ArrayList<>();
    return taken;
  }

  /** Writes the rules that rest on several matches. Each step may touch more nodes. */
  private void settle() {
    scorecards.settle();
    if (!mayPrevent) {
      choices.settle();
      return;
    }
    for (int i = 0; i < touched.size(); i++) {
      FactEntry node = touched.get(i);
      Prevention prevention = node.prevention;
      if (prevention != null && !prevention.stands()) {
        prevention.adjustGate(program);
        node.prevention = null;
        redirect(prevention.made[0], node);
      }
    }
    scorecards.settle();
    choices.settle();
    for (FactEntry node : touched) {
      if (node.prevention != null) {
        node.prevention.adjustGate(program);
      }
    }
  }

  /** Has the rules for {@code old} derive what now stands for the node's fact. */
  private void redirect(Atom old, FactEntry node) {
    for (MatchGrounding grounding : derivers(old)) {
      Rule rule = grounding.rule;
      if (!choices.refile(grounding) && !scorecards.refile(grounding) && rule != null) {
        Atom[] heads = rule.heads().clone();
        Arrays.setAll(heads, i -> heads[i] == old ? node.derived()[0] : heads[i]);
        replaceHeads(grounding, rule, heads);
      }
    }
  }

  /** Cuts the fact off if its recursion has too many matches; false if it has not. */
  public boolean stopsRecursionAt(FactEntry node) {
    if (RecursionGuard.isExhausted(node, largestLineage)) {
      for (MatchGrounding grounding : groundingsOf(node)) {
        Rule old = grounding.rule;
        if (old != null) {
          Unknown fault = RecursionGuard.cutOff(node, old.origin(), largestLineage);
          replaceRule(
              grounding,
              new MatchedRule(
                  old.heads(),
                  old.positive(),
                  old.negative(),
                  fault,
                  old.origin(),
                  grounding.match));
          grounding.rest();
        }
      }
    }
    return node.isCutOff();
  }

  /** Lets go of a node that nothing mentions any more. */
  public void forget(FactEntry node) {
    RecursionGuard.leave(node);
    nodes.remove(node);
    objects.release(node);
  }

  public @Nullable FactEntry find(UncertainFact fact) {
    return nodes.find(fact, FactShape.of(fact).hash(fact));
  }

  public Iterable<FactEntry> nodes() {
    return nodes.all();
  }

  /** The heads of a match, with each new one placed below the atoms of its body. */
  Atom[] headsOf(List<UncertainFact> facts, boolean prevents, Atom[] positive, Origin origin) {
    Atom[] heads = headsOf(facts, prevents);
    for (Atom head : heads) {
      if (!prevents && !head.isDefined() && FactEntry.of(head).position == null) {
        RecursionGuard.descend(FactEntry.of(head), positive, origin, largestLineage);
      }
    }
    return heads;
  }

  /** The heads of a rule that derives these facts, or prevents this one. */
  private Atom[] headsOf(List<UncertainFact> facts, boolean prevents) {
    if (facts.size() > 1) {
      return facts.stream().map(this::derivedAtomOf).toArray(Atom[]::new);
    }
    FactEntry node = nodeOf(facts.get(0));
    if (prevents && node.prevention == null) {
      mayPrevent = true;
      node.prevention = new Prevention(node);
      redirect(node, node);
    }
    return prevents ? Objects.requireNonNull(node.prevention).prevented : node.derived();
  }

  Atom derivedAtomOf(UncertainFact fact) {
    return nodeOf(fact).derived()[0];
  }

  private Atom[] atomsOf(List<UncertainFact> heads) {
    if (heads.size() == 1) {
      return nodeOf(heads.get(0)).alone();
    }
    return heads.stream().map(this::nodeOf).toArray(Atom[]::new);
  }

  private FactEntry nodeOf(UncertainFact head) {
    int hash = FactShape.of(head).hash(head);
    FactEntry node = nodes.find(head, hash);
    if (node == null) {
      node = new FactEntry(head, hash, baseRates.of(head));
      nodes.add(node);
      objects.hold(node);
      program.query(node);
      touch(node);
    } else {
      objects.offer(node, head);
    }
    return node;
  }

  void findHeadsAgain(MatchGrounding grounding) {
    if (grounding.heads().isEmpty() || choices.refile(grounding) || scorecards.refile(grounding)) {
      return;
    }
    Rule old = grounding.rule;
    Reports.Claim claim = reports.claimOf(grounding);
    if (old != null) {
      boolean prevents = Gloss.roleOf(old.heads()[0]) == Gloss.Role.PREVENTED;
      replaceHeads(grounding, old, headsOf(grounding.heads(), prevents));
    } else if (claim != null) {
      reports.put(grounding, atomsOf(grounding.heads()), claim);
    } else if (!grounding.observations().isEmpty()) {
      List<Boolean> values = grounding.observations().stream().map(Observation::value).toList();
      observe(
          grounding, atomsOf(grounding.heads()), values, grounding.observations().get(0).origin());
    }
  }

  private void replaceHeads(MatchGrounding grounding, Rule old, Atom[] heads) {
    if (!Arrays.equals(old.heads(), heads)) {
      replaceRule(
          grounding,
          new Rule(heads, old.positive(), old.negative(), old.unknown(), old.origin(), grounding));
    }
  }

  private void observe(
      MatchGrounding grounding, Atom[] atoms, List<Boolean> values, Origin origin) {
    Observation[] observations = new Observation[atoms.length];
    for (int i = 0; i < atoms.length; i++) {
      Observation old = grounding.observations().isEmpty() ? null : grounding.observations().get(i);
      boolean value = values.get(i);
      if (old != null && old.atom() == atoms[i] && old.value() == value) {
        observations[i] = old;
        continue;
      }
      if (old != null) {
        remove(old);
      }
      observations[i] = new Observation(atoms[i], value, origin, grounding);
      program.add(observations[i]);
    }
    grounding.setObservations(List.of(observations));
  }

  private void replaceRule(MatchGrounding grounding, Rule rule) {
    exchange(grounding.rule, rule);
    grounding.rule = rule;
  }

  /** Adds before it removes, so that a head that both rules share is never left undefined. */
  void exchange(@Nullable Rule old, @Nullable Rule rule) {
    if (rule != null) {
      program.add(rule);
      RecursionGuard.count(rule, 1);
      touchHeads(rule);
    }
    if (old != null) {
      remove(old);
    }
  }

  private void removeAuxiliary(Rule rule) {
    program.remove(rule);
    wide.removed(rule);
  }

  private void remove(Rule rule) {
    program.remove(rule);
    wide.removed(rule);
    RecursionGuard.count(rule, -1);
    touchHeads(rule);
    for (Atom head : rule.heads()) {
      losses |= !head.isDefined();
    }
  }

  private void remove(Observation observation) {
    program.remove(observation);
    touch(FactEntry.of(observation.atom()));
  }

  private void touchHeads(Rule rule) {
    for (Atom head : rule.heads()) {
      touch(FactEntry.of(head));
    }
  }

  /** Whether an atom has lost its last rule since the last call. */
  public boolean takeLosses() {
    boolean taken = losses;
    losses = false;
    return taken;
  }

  /** Takes back touched nodes that were not dealt with. */
  public void putBack(List<FactEntry> taken) {
    taken.forEach(node -> node.done(Chore.OFFER_TWIN));
    taken.forEach(this::touch);
  }

  /** Has {@link #takeTouched} give the node. */
  public void touch(FactEntry node) {
    if (node.schedule(Chore.OFFER_TWIN)) {
      touched.add(node);
    }
  }

  /** The matches whose rules have this atom as a head. A prevention's gate has no match. */
  private static List<MatchGrounding> derivers(Atom atom) {
    Set<MatchGrounding> found = new LinkedHashSet<>();
    for (Rule rule : atom.definitions()) {
      if (rule.match() instanceof MatchGrounding grounding) {
        found.add(grounding);
      } else if (rule.match() instanceof Scorecard.Matches card) {
        found.addAll(card.all());
      } else if (rule.match() instanceof KeyedChoice.Ballot ballot) {
        for (int i = 0; i < rule.heads().length; i++) {
          if (rule.heads()[i] == atom) {
            found.add(ballot.of(i));
          }
        }
      }
    }
    return new ArrayList<>(found);
  }

  List<MatchGrounding> groundingsOf(FactEntry node) {
    List<MatchGrounding> found = derivers(node);
    if (node.prevention != null) {
      found.addAll(derivers(node.prevention.made[0]));
      found.addAll(derivers(node.prevention.prevented[0]));
    }
    found.addAll(reports.on(node));
    for (Observation observation : node.observations()) {
      found.add((MatchGrounding) Objects.requireNonNull(observation.match()));
    }
    return found;
  }

  private static boolean same(Rule one, Rule other) {
    return one.unknown() == other.unknown()
        && Arrays.equals(one.heads(), other.heads())
        && Arrays.equals(one.positive(), other.positive())
        && Arrays.equals(one.negative(), other.negative());
  }
}
