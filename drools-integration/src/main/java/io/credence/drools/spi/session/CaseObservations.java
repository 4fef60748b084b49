package io.credence.drools.spi.session;

import io.credence.aproblog.Place;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.aproblog.spi.learn.ObservedCells;
import io.credence.drools.Evidence;
import io.credence.drools.UncertainFact;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.kie.api.runtime.KieSession;

/** Turns the cells of cases into {@link Evidence}, for sessions of one rule base. */
public final class CaseObservations {
  private final ObservedCells cases = new ObservedCells();

  /**
   * The evidence in one case's cells, given a session that has fired on its facts. See {@link
   * ObservedCells#of}.
   */
  public List<Evidence> of(
      KieSession session, Map<String, Cell> cells, Consumer<String> impossible) {
    SessionProgram live = SessionProgram.of(session);
    return cases.of(cells, new SessionColumns(live, new SessionAtoms(live)), impossible).stream()
        .map(seen -> Evidence.of(live.factOf(seen.atom()), seen.value()))
        .toList();
  }

  /** See {@link ObservedCells#checkNames}. */
  public List<String> checkNames(Place model, Collection<String> known) {
    return cases.checkNames(model, known);
  }

  /** The names of the rules that observe such facts in a session that has fired. */
  public static Set<String> rulesThatObserve(KieSession session, Predicate<UncertainFact> wanted) {
    SessionProgram live = SessionProgram.of(session);
    return live.program().observations().stream()
        .filter(seen -> !seen.atom().isAuxiliary() && wanted.test(live.factOf(seen.atom())))
        .map(seen -> seen.origin().name())
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
