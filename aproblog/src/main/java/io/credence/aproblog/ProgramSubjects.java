package io.credence.aproblog;

import io.credence.aproblog.internal.prolog.grounding.Grounding;
import io.credence.aproblog.internal.prolog.syntax.Parser;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Marginals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Finds the atom to explain: one of a program's queries, or any ground atom that it derives. */
final class ProgramSubjects implements Function<String, Subject> {
  private final Program program;
  private final Map<String, Subject> queries = new LinkedHashMap<>();

  private final Scenario scenario;
  private final Map<Atom, Estimate> concluded = new HashMap<>();

  ProgramSubjects(Program program, Scenario scenario) {
    this.program = program;
    this.scenario = scenario;
    Grounding grounding = program.groundToExplain(List.of());
    for (int i = 0; i < grounding.queries().size(); i++) {
      String name = grounding.queries().get(i).toString();
      queries.put(name, subject(name, grounding.queried().get(i), grounding));
    }
  }

  @Override
  public Subject apply(String name) {
    Subject known = queries.get(name);
    if (known != null) {
      return known;
    }
    Term term;
    try {
      term = Parser.term("atom", name);
    } catch (InputException e) {
      throw unknown(name, name + " is not an atom.");
    }
    known = queries.get(term.toString());
    return known != null ? known : grounded(name, term);
  }

  private Subject grounded(String name, Term term) {
    if (!term.isGround() || !term.isCallable()) {
      throw unknown(name, name + " is not an atom with all of its values.");
    }
    Grounding grounding;
    try {
      grounding = program.groundToExplain(List.of(term));
    } catch (InputException e) {
      if (e.place().line() > 0) {
        throw e;
      }
      throw unknown(name, e.reason());
    }
    Atom atom = grounding.extra().get(0);
    if (!atom.isDefined()) {
      throw unknown(name, "nothing derives " + name + ".");
    }
    return subject(term.toString(), atom, grounding);
  }

  private Subject subject(String name, Atom atom, Grounding grounding) {
    return new Subject(name, atom, grounding.program(), () -> Optional.of(conclude(atom)));
  }

  /** Answers all the queries that are linked to the atom, as inference would, and only once. */
  private Estimate conclude(Atom atom) {
    if (!concluded.containsKey(atom)) {
      List<Atom> asked = new ArrayList<>();
      Regions.around(
          List.of(atom),
          (region, visited) -> region.atoms().stream().filter(Atom::isQueried).forEach(asked::add));
      List<Estimate> estimates = Marginals.of(scenario, asked).estimates();
      for (int i = 0; i < asked.size(); i++) {
        concluded.put(asked.get(i), estimates.get(i));
      }
    }
    return Objects.requireNonNull(concluded.get(atom));
  }

  private IllegalArgumentException unknown(String name, String cause) {
    return Subject.unknown(name, cause, queries.keySet());
  }
}
