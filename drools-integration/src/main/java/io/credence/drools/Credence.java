package io.credence.drools;

import io.credence.aproblog.ComponentPlan;
import io.credence.aproblog.Explainer;
import io.credence.aproblog.Explanation;
import io.credence.aproblog.InputException;
import io.credence.drools.internal.reasons.FactExplainer;
import io.credence.drools.internal.reasons.SessionFacts;
import io.credence.drools.spi.session.KieBaseStatistics;
import io.credence.drools.spi.session.SessionAtoms;
import io.credence.drools.spi.session.SessionDifference;
import io.credence.drools.spi.session.SessionExport;
import io.credence.drools.spi.session.SessionProgram;
import io.credence.drools.spi.session.SessionSnapshot;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.kie.api.KieBase;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.io.Resource;
import org.kie.api.runtime.KieRuntime;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;

/**
 * Loads rule files with uncertain rules. What comes back is plain KIE: insert facts, call {@code
 * fireAllRules()}, and the conclusions are facts in the session.
 */
public final class Credence {
  private Credence() {}

  /**
   * Builds a {@code KieBase} from {@code .udrl}, {@code .drl}, DSL and decision-table files, with
   * the default settings.
   *
   * @throws InputException if a file cannot be read or has an error
   */
  public static KieBase load(Path... files) {
    return loader().load(files);
  }

  /**
   * The same, from KIE resources.
   *
   * @throws InputException if a resource cannot be read or has an error
   */
  public static KieBase load(Resource first, Resource... others) {
    return loader().load(first, others);
  }

  /**
   * The same, from files on the class path, such as {@code acme/fraud.udrl}. They may be in a jar.
   *
   * @throws InputException if a file is not there or has an error
   */
  public static KieBase loadFromClassPath(String... files) {
    return loader().loadFromClassPath(files);
  }

  /**
   * The same, from the text of one {@code .udrl} file, which messages call {@code name}.
   *
   * @throws InputException if the text has an error
   */
  public static KieBase loadText(String name, String text) {
    return loader().loadText(name, text);
  }

  /**
   * Translates rule files and writes them into a file system of your own, which you then build.
   *
   * @return {@code fileSystem}
   * @throws InputException if a file cannot be read or translated
   */
  public static KieFileSystem addTo(KieFileSystem fileSystem, Path... files) {
    return loader().addTo(fileSystem, files);
  }

  /**
   * The same, from KIE resources.
   *
   * @return {@code fileSystem}
   * @throws InputException if a resource cannot be read or translated
   */
  public static KieFileSystem addTo(KieFileSystem fileSystem, Resource first, Resource... others) {
    return loader().addTo(fileSystem, first, others);
  }

  /** The default options for loading, from which to derive others. */
  public static RuleLoader loader() {
    return RuleLoader.DEFAULTS;
  }

  /**
   * The session's aProbLog program as of the last {@code fireAllRules()}, with a query for each
   * conclusion. Under the method {@code probability} its labels are plain numbers, for ProbLog.
   * While another thread is firing the rules, call this inside {@code session.submit}.
   *
   * @throws IllegalStateException if the session has no uncertain rules, or has never fired
   */
  public static String export(KieSession session) {
    return SessionExport.of(session);
  }

  /**
   * Explains the session's conclusions, each as of the last {@code fireAllRules()} before it is
   * asked for. While another thread is firing the rules, use it inside {@code session.submit}.
   *
   * @throws IllegalStateException if the session has no uncertain rules, or has never fired
   */
  public static Explainer explainer(KieSession session) {
    return SessionAtoms.explainer(session);
  }

  /**
   * Explains one conclusion, or a fact equal to it, as {@link #explainer} does.
   *
   * @throws IllegalArgumentException if nothing in the session derives the fact, for which {@link
   *     #explainFact(KieSession, Object)} gives the reasons
   * @throws InputException if an {@link InferenceProblem} leaves it without an answer
   */
  public static Explanation explain(KieSession session, UncertainFact conclusion) {
    return SessionAtoms.explain(session, conclusion);
  }

  /**
   * Says why the session holds a fact of any type, or why it does not, and changes nothing in it.
   * While another thread is firing the rules, call this inside {@code session.submit}.
   *
   * @param fact one that the session holds, or one with the fields of the fact in question
   */
  public static FactExplanation explainFact(KieSession session, Object fact) {
    return new FactExplainer(new SessionFacts(session)).explain(fact);
  }

  /**
   * The same, for a fact as it prints, such as {@code Decline(3)}, with {@code _} for any value.
   *
   * @throws IllegalArgumentException if the text fits no type, or could mean several facts
   */
  public static FactExplanation explainFact(KieSession session, String fact) {
    return new FactExplainer(new SessionFacts(session)).explainNamed(fact);
  }

  /**
   * A self-contained record of one conclusion, as JSON to store: its numbers, its explanation, and
   * the part of the program that it rests on. {@code credence replay} recomputes it. In a
   * consequence, pass {@code drools.getKieRuntime()}.
   *
   * @throws IllegalArgumentException if nothing in the session derives the fact
   * @throws InputException if an {@link InferenceProblem} leaves it without an answer
   */
  public static String record(KieRuntime session, UncertainFact conclusion) {
    return SessionAtoms.record((KieSession) session, conclusion);
  }

  /**
   * Reads a session that Drools' marshaller has stored, as its {@code unmarshall} does, but with
   * clear errors. Set the globals again, and then fire the rules.
   *
   * @throws InputException if the snapshot is cut short, damaged, or of other rules
   */
  public static KieSession restore(KieBase base, InputStream snapshot) throws IOException {
    return SessionSnapshot.restore(base, snapshot.readAllBytes(), null);
  }

  /** The same, for a session with options of its own, such as a pseudo clock. */
  public static KieSession restore(
      KieBase base, InputStream snapshot, KieSessionConfiguration configuration)
      throws IOException {
    return SessionSnapshot.restore(base, snapshot.readAllBytes(), configuration);
  }

  /**
   * How each large group of the session's linked facts was solved, and what a change to it will
   * cost; the largest first. While another thread is firing the rules, call this inside {@code
   * session.submit}.
   *
   * @throws IllegalStateException if the session has no uncertain rules, or has never fired
   */
  public static List<ComponentPlan> plan(KieSession session) {
    return SessionProgram.of(session).plans();
  }

  /** The counts that operators need, for all the sessions of a rule base, however it was built. */
  public static InferenceStatistics statistics(KieBase base) {
    return new KieBaseStatistics(base);
  }

  /**
   * Asks the session what would follow from further evidence or other labels, and what most
   * probably happened, without changing it.
   *
   * @throws IllegalStateException if the session has no uncertain rules, or has never fired
   */
  public static WhatIf whatIf(KieSession session) {
    return new WhatIf(SessionProgram.of(session), List.of(), Map.of());
  }

  /**
   * Fires two sessions, of an old and a new version of the rules, and says what differs between
   * them. Give both the same facts and globals first, as objects of their own if rules modify them.
   */
  public static Comparison compare(KieSession oldSession, KieSession newSession) {
    oldSession.fireAllRules();
    newSession.fireAllRules();
    return SessionDifference.of(oldSession, newSession, fact -> false);
  }

  /**
   * Starts to check a rule base against past cases, from sessions that were built from it.
   *
   * @param model its main rule file, whose labels cross-validation learns
   * @param predicted the name of the uncertain type to hide and predict
   */
  public static RuleValidator validator(Path model, String predicted) {
    return new RuleValidator(model, predicted);
  }

  /**
   * Starts to learn the labels of a {@code .udrl} file, from sessions that were built from it.
   *
   * @throws InputException if the file cannot be read or has an error
   */
  public static RuleLearner learner(Path model) {
    return new RuleLearner(model);
  }
}
