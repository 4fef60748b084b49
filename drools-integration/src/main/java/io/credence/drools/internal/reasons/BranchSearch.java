package io.credence.drools.internal.reasons;

import io.credence.aproblog.Settings;
import io.credence.drools.internal.runtime.Fuse;
import io.credence.drools.internal.runtime.FusedSource;
import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.build.RuleBuild;
import io.credence.drools.spi.build.Translator;
import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.time.SessionPseudoClock;
import org.kie.internal.conf.ConstraintJittingThresholdOption;

/**
 * Finds how far one branch of a rule gets. Its stages are the queries of a rule base of their own,
 * which has no rules, so that a session of it can be given the very same facts and changes none.
 */
final class BranchSearch {
  /** The last stage that has a match, with its matches. */
  record Finding(Stage stage, List<SearchProbe.Sighting> sightings, SearchProbe probe) {}

  private static final Set<String> OF_EVENTS = Set.of("role", "timestamp", "duration");

  final Producer producer;
  final Stages stages;
  private final List<Condition> branch;
  private final RuleBaseText text;
  private final PackageScope scope;
  private @Nullable KieBase queries;

  BranchSearch(Producer producer, List<Condition> branch, RuleBaseText text) {
    this.producer = producer;
    this.branch = branch;
    this.text = text;
    scope = text.scopeOf(producer.file());
    stages = new Stages(producer, branch, scope);
  }

  /**
   * Tries the stages from the last one back, so that none runs that is much looser than the rule.
   *
   * @throws RuntimeException if Drools cannot build the queries, or a constraint throws
   */
  Finding run(FactGoal goal, SessionFacts facts) {
    Properties options = new Properties();
    options.setProperty("drools.clockType", "pseudo");
    KieSession session =
        queries().newKieSession(KieServices.get().newKieSessionConfiguration(options), null);
    try {
      SearchProbe probe = new SearchProbe(goal, facts.now);
      session.setGlobal(SearchProbe.GLOBAL, probe);
      scope.files().stream()
          .flatMap(file -> file.globals.keySet().stream())
          .filter(facts.globals::containsKey)
          .forEach(name -> session.setGlobal(name, facts.globals.get(name)));
      insert(facts, session, probe);
      for (int i = stages.all.size() - 1; i >= 0; i--) {
        session.getQueryResults("credenceStage" + i, probe);
        List<SearchProbe.Sighting> seen = probe.take();
        if (!seen.isEmpty()) {
          return new Finding(stages.all.get(i), seen, probe);
        }
      }
      throw new IllegalStateException("its first stage has no match");
    } finally {
      session.dispose();
    }
  }

  /** Each event is inserted at its own time, which temporal operators compare. */
  private void insert(SessionFacts facts, KieSession session, SearchProbe probe) {
    List<Class<?>> types = new ArrayList<>();
    new Condition.And(branch)
        .patterns()
        .forEach(
            each -> types.add(text.classOf(each.typeName(), producer.file()).orElse(Object.class)));
    List<SessionFacts.Held> held =
        facts.ofClasses(type -> types.stream().anyMatch(each -> each.isAssignableFrom(type)));
    held.sort(Comparator.comparingLong(each -> Objects.requireNonNullElse(each.time(), 0L)));
    SessionPseudoClock clock = session.getSessionClock();
    for (SessionFacts.Held each : held) {
      EntryPoint entryPoint = session.getEntryPoint(each.entryPoint());
      Long time = each.time();
      if (time != null) {
        probe.noteEvent(each.fact(), time);
        clock.advanceTime(Math.max(0, time - clock.getCurrentTime()), TimeUnit.MILLISECONDS);
      }
      if (entryPoint != null) {
        entryPoint.insert(each.fact());
      }
    }
  }

  private KieBase queries() {
    if (queries == null) {
      List<Source> source = List.of(new Source("search.drl", drl()));
      queries =
          RuleBuild.kieBase(
              Translator.translate(source, text.classes, Settings.defaults()),
              text.classes,
              false,
              List.of(ConstraintJittingThresholdOption.get(-1)));
    }
    return queries;
  }

  private String drl() {
    StringBuilder body = new StringBuilder();
    for (int i = 0; i < stages.all.size(); i++) {
      body.append(
          "query credenceStage%d( %s %s )\n%s\nend\n"
              .formatted(
                  i,
                  SearchProbe.class.getName(),
                  SearchProbe.PARAMETER,
                  stages.all.get(i).query()));
    }
    List<List<Token>> statements =
        scope.files().stream().flatMap(file -> file.plainStatements.stream()).toList();
    // Functions take Java's compiler, which is slow to start, so they come only if one is called.
    for (String keyword : List.of("query", "function")) {
      List<List<Token>> kind = statements.stream().filter(each -> each.get(0).is(keyword)).toList();
      if (kind.stream().anyMatch(each -> body.indexOf(nameOf(each)) >= 0)) {
        kind.forEach(each -> body.append(textOf(each)));
      }
    }
    StringBuilder drl = new StringBuilder("package " + producer.file().packageName + ";\n");
    statements.stream()
        .filter(each -> each.get(0).is("import") || each.get(0).is("global"))
        .map(BranchSearch::textOf)
        .distinct()
        .forEach(drl::append);
    scope.implicitImports().forEach(name -> drl.append("import " + name + ";\n"));
    if (scope.hasOurFuse() && body.indexOf("fuse") >= 0) {
      drl.append(
          "import %s;\nimport accumulate %s fuse;\n"
              .formatted(FusedSource.class.getName(), Fuse.class.getName()));
    }
    drl.append("global %s %s\n".formatted(SearchProbe.class.getName(), SearchProbe.GLOBAL));
    drl.append(producer.attribute("dialect").equals("mvel") ? "dialect \"mvel\"\n" : "");
    text.files.forEach(file -> declareEvents(file, drl));
    statements.stream().filter(this::declaresPositions).forEach(each -> drl.append(textOf(each)));
    for (RuleFile file : scope.files()) {
      for (Construct construct : file.constructs) {
        if (construct instanceof Construct.UncertainType type && isPositional(type.name())) {
          drl.append("declare ").append(type.name().text());
          type.fields()
              .forEach((name, java) -> drl.append(" " + name.text() + " : " + Token.join(java)));
          drl.append(" end\n");
        }
      }
    }
    return drl.append(body).toString();
  }

  private boolean declaresPositions(List<Token> statement) {
    return statement.get(0).is("declare") && isPositional(statement.get(1));
  }

  /** A declared class does not keep the order of its fields, so such a type is declared again. */
  private boolean isPositional(Token type) {
    return new Condition.And(branch)
        .patterns()
        .anyMatch(
            each ->
                each.typeName().equals(type.text())
                    && Expressions.indexOf(each.constraints(), ";") >= 0);
  }

  private static String nameOf(List<Token> statement) {
    int open = Expressions.indexOf(statement, "(");
    return statement.get(statement.get(0).is("function") && open > 0 ? open - 1 : 1).unquoted();
  }

  private static String textOf(List<Token> statement) {
    Token first = statement.get(0);
    int end = statement.get(statement.size() - 1).end();
    return first.source().text().substring(first.start(), end) + "\n";
  }

  /** Says again which of the existing classes are events, and how they tell their time. */
  private void declareEvents(RuleFile file, StringBuilder drl) {
    for (List<Token> statement : file.plainStatements) {
      StringBuilder annotations = new StringBuilder();
      for (int at = 2; statement.get(0).is("declare") && at + 2 < statement.size(); at++) {
        if (statement.get(at).is("@")
            && OF_EVENTS.stream().anyMatch(statement.get(at + 1).text()::equalsIgnoreCase)) {
          annotations.append(' ');
          annotations.append(
              Token.join(statement.subList(at, Token.afterBracket(statement, at + 2))));
        }
      }
      file.types.stream()
          .filter(type -> !annotations.isEmpty() && statement.contains(type.name()))
          .flatMap(
              type ->
                  text
                      .classOf(type.qualifiedName(), file)
                      .or(() -> text.classOf(type.name().text(), file))
                      .stream())
          .forEach(
              type ->
                  drl.append("declare %s%s end\n".formatted(type.getCanonicalName(), annotations)));
    }
  }
}
