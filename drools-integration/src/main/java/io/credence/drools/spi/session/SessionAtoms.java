package io.credence.drools.spi.session;

import io.credence.aproblog.Explainer;
import io.credence.aproblog.Explanation;
import io.credence.aproblog.spi.explain.Explanations;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.replay.Recorder;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kie.api.runtime.KieSession;

/** A session's atoms by name, as users type them. */
public final class SessionAtoms {
  private static final Pattern QUOTED_OR_SPACE =
      Pattern.compile("\"((?:[^\"\\\\]|\\\\.)*+)\"|'([^']*+)'|\\s+");

  private final SessionProgram live;
  private final Map<String, List<Atom>> byName = new HashMap<>();
  private final Map<String, List<Atom>> byLooseName = new HashMap<>();

  /** The atoms as they are now. */
  public SessionAtoms(SessionProgram live) {
    this.live = live;
    for (Atom atom : live.atoms()) {
      byName.computeIfAbsent(atom.toString(), name -> new ArrayList<>(1)).add(atom);
    }
  }

  /** An explainer that follows the session as it changes. */
  public static Explainer explainer(KieSession session) {
    SessionProgram live = SessionProgram.of(session);
    return new Explanations(() -> new SessionAtoms(live)::subject, live::scenario);
  }

  /** Explains the atom that equals the fact. */
  public static Explanation explain(KieSession session, UncertainFact fact) {
    SessionProgram live = SessionProgram.of(session);
    return Explanations.of(subjectOf(fact, live), live.scenario());
  }

  /** The record of the atom that equals the fact. */
  public static String record(KieSession session, UncertainFact fact) {
    SessionProgram live = SessionProgram.of(session);
    return Recorder.of(subjectOf(fact, live), live.scenario());
  }

  private static Subject subjectOf(UncertainFact fact, SessionProgram live) {
    String name = FactText.atom(fact);
    Atom atom = live.atomOf(fact).orElseThrow(() -> new SessionAtoms(live).unknown(name));
    return live.subject(name, atom);
  }

  /** The names of all the atoms. */
  public Set<String> names() {
    return byName.keySet();
  }

  /**
   * The atoms that a name can mean. Unless it is exact, quotes, spaces outside them and the type's
   * capitals do not matter, and a type's name alone means every atom of that type.
   */
  public List<Atom> named(String name) {
    List<Atom> exact = byName.get(name);
    if (exact != null) {
      return exact;
    }
    if (byLooseName.isEmpty()) {
      for (Atom atom : live.atoms()) {
        String shown = atom.toString();
        Stream.of(shown, FactText.whole(live.factOf(atom)), shown.substring(0, shown.indexOf('(')))
            .map(SessionAtoms::loose)
            .distinct()
            .forEach(key -> byLooseName.computeIfAbsent(key, no -> new ArrayList<>(1)).add(atom));
      }
    }
    return byLooseName.getOrDefault(loose(name), List.of());
  }

  /** Whether the atom's name has the fields of the shorter name first, as loosely as above. */
  static boolean begins(String atom, String name) {
    return loose(atom).startsWith(loose(name).replaceFirst("\\)$", ","));
  }

  /**
   * The one fact that the name means.
   *
   * @throws IllegalArgumentException if there is none, or several
   */
  public UncertainFact fact(String name) {
    return live.factOf(subject(name).atom());
  }

  private Subject subject(String name) {
    List<Atom> atoms = named(name);
    if (atoms.isEmpty()) {
      throw unknown(name);
    } else if (atoms.size() > 1) {
      throw Subject.unknown(name, "%s could mean %s facts.".formatted(name, atoms.size()), names());
    }
    return live.subject(atoms.get(0).toString(), atoms.get(0));
  }

  private IllegalArgumentException unknown(String name) {
    return Subject.unknown(name, "no rule derives " + name + " from these facts.", names());
  }

  private static String loose(String name) {
    int fields = name.contains("(") ? name.indexOf('(') : name.length();
    return QUOTED_OR_SPACE
        .matcher(name.substring(0, fields).toLowerCase(Locale.ROOT) + name.substring(fields))
        .replaceAll(
            found -> {
              String inside = found.group(1) != null ? found.group(1) : found.group(2);
              return inside == null ? "" : Matcher.quoteReplacement(inside);
            });
  }
}
