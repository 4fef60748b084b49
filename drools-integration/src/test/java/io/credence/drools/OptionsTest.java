package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.spi.build.RuleBuild;
import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.KieBaseConfiguration;
import org.kie.api.KieServices;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.ReleaseId;
import org.kie.api.conf.KieBaseOption;
import org.kie.api.conf.Option;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.KieSessionOption;
import org.kie.internal.event.rule.RuleEventListener;

/** Every value of every option that this version of Drools has either works or is refused. */
class OptionsTest {
  private static final Scenario SCENARIO =
      new Scenario(
              "options",
              """
              uncertain Unread( n : int )
              uncertain rule "heats" observed 1 of 3 when Mark( $n : n ) then Hot( $n ) end
              uncertain rule "spreads" observed 2 of 3 when $l : Link() Hot( n == $l.source, n < 3 )
              then Hot( $l.target ) end
              uncertain rule "dries" enabled( $n < 3 ) when Mark( $n : n ) not Hot( n == $n ) then Wet( $n ) end
              uncertain rule "unread" when Wet( $n : n ) then Unread( $n ) end
              """)
          .ordinary(
              """
              rule "reports" when $f : Hot( probability > 0.5 ) then check.accept( $f ); end
              rule "follows" no-loop when Wet( n == 1 ) then insertLogical( "wet" ); end
              """)
          .mostFacts(10)
          .facts(r -> new Mark(r.nextInt(4)), LiveSessionTest::move)
          .facts(r -> new Link(r.nextInt(4), r.nextInt(4)), LiveSessionTest::redirect)
          .facts(r -> Uncertain.of(new Hot(r.nextInt(4)), r.nextDouble()));

  private static final KieContainer RULES = container("options");

  private static final Set<String> REFUSED =
      Set.of("SequentialOption.YES", "IndexRightBetaMemoryOption.NO");

  /** For the options that have no constants: the argument of {@code get} that changes most. */
  private static final Map<String, Object> ARGUMENTS =
      Map.of(
          "AlphaThresholdOption", 1,
          "AlphaRangeIndexThresholdOption", 1,
          "CompositeKeyDepthOption", 1,
          "ConstraintJittingThresholdOption", 0,
          "MaxThreadsOption", 2,
          "PermGenThresholdOption", 10,
          "SessionsPoolOption", 2,
          "BeliefSystemTypeOption", "simple",
          "TimerJobFactoryOption", "trackable",
          "ConsequenceExceptionHandlerOption", SwallowingHandler.class);

  /** These need jBPM or a store. {@code ReliabilityTest} has the second. */
  private static final Set<String> NOT_OF_RULES =
      Set.of("WorkItemHandlerOption", "PersistedSessionOption");

  /** An application's own handler, which lets the rules go on. */
  public static final class SwallowingHandler
      implements org.kie.api.runtime.rule.ConsequenceExceptionHandler {
    @Override
    public void handleException(
        org.kie.api.runtime.rule.Match match,
        org.kie.api.runtime.rule.RuleRuntime runtime,
        Exception exception) {}
  }

  @ParameterizedTest
  @MethodSource("options")
  void anOptionWorksOrIsRefusedByName(Map.Entry<String, Option> option) {
    KieBaseConfiguration base = KieServices.get().newKieBaseConfiguration();
    KieSessionConfiguration own = KieServices.get().newKieSessionConfiguration();
    if (option.getValue() instanceof KieBaseOption value) {
      StaleConclusionsTest.set(base, value);
    } else {
      StaleConclusionsTest.set(own, option.getValue());
    }
    // Drools' executable model fails if one build serves sessions with and without thread safety.
    boolean unsafe = option.getKey().equals("ThreadSafeOption.NO");
    KieBase rules = (unsafe ? container("unsafe") : RULES).newKieBase(base);

    if (REFUSED.contains(option.getKey())) {
      assertThatThrownBy(() -> rules.newStatelessKieSession(own).execute(new Mark(1)))
          .hasStackTraceContaining(option.getKey());
    } else {
      KieSession session = rules.newKieSession(own, null);
      assertThat(new SessionWalk(SCENARIO, session, 1).walk(25).conclusionsCompared).isPositive();
      session.dispose();
    }
  }

  /** Compiles the rules once, for a {@code KieBase} with each option. */
  private static KieContainer container(String name) {
    KieServices services = KieServices.get();
    ReleaseId id = services.newReleaseId("acme", name, "1");
    KieFileSystem files = services.newKieFileSystem().generateAndWritePomXML(id);
    RuleBuild.write(Rules.translate(Rules.FIRST_ORDER, SCENARIO.liveRules()), files);
    assertThat(RuleBuild.errorsOf(services.newKieBuilder(files), Rules.EXECUTABLE)).isEmpty();
    return services.newKieContainer(id);
  }

  static List<Named<Map.Entry<String, Option>>> options() throws Exception {
    List<Named<Map.Entry<String, Option>>> options = new ArrayList<>();
    for (Class<?> type : optionTypes()) {
      int before = options.size();
      String name = type.getSimpleName();
      for (Field field : type.getFields()) {
        if (type.isAssignableFrom(field.getType()) && Modifier.isStatic(field.getModifiers())) {
          options.add(named(name + "." + field.getName(), field.get(null)));
        }
      }
      for (Method method : type.getMethods()) {
        if (method.getName().equals("get") && ARGUMENTS.containsKey(name)) {
          options.add(named(name, method.invoke(null, ARGUMENTS.get(name))));
        }
      }
      assertThat(options.size() > before || NOT_OF_RULES.contains(name)).as(name).isTrue();
    }
    assertThat(options).hasSizeGreaterThan(40);
    return options;
  }

  private static Named<Map.Entry<String, Option>> named(String name, Object option) {
    return Named.of(name, Map.entry(name, (Option) option));
  }

  private static List<Class<?>> optionTypes() throws Exception {
    List<Class<?>> types = new ArrayList<>();
    for (Class<?> member : List.of(Option.class, RuleEventListener.class)) {
      File file = new File(member.getProtectionDomain().getCodeSource().getLocation().toURI());
      try (JarFile jar = new JarFile(file)) {
        for (String entry : jar.stream().map(JarEntry::getName).sorted().toList()) {
          if (entry.matches("org/kie/\\w+(/runtime)?/conf/\\w+Option\\.class")) {
            types.add(Class.forName(entry.replace(".class", "").replace('/', '.')));
          }
        }
      }
    }
    types.removeIf(
        type ->
            type.isInterface()
                || !(KieBaseOption.class.isAssignableFrom(type)
                    || KieSessionOption.class.isAssignableFrom(type)));
    return types;
  }
}
