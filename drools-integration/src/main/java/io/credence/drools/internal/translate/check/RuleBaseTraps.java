package io.credence.drools.internal.translate.check;

import io.credence.aproblog.spi.text.TinyShape;
import io.credence.beta.Opinion;
import io.credence.drools.BaseRate;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.translate.parse.Constant;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.Cursor;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.source.RuleWarning;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/** Warns of what is amiss among all the files of a build: facts with no cause, or with two. */
public final class RuleBaseTraps {
  private final Set<RuleType> derived = new HashSet<>();
  private final Set<RuleType> read = new HashSet<>();
  private final Map<List<?>, Token> stated = new HashMap<>();

  private final Map<String, Token> totals = new HashMap<>();

  private RuleBaseTraps() {}

  /** Leaves each warning with the scope of its file. */
  public static void find(Collection<PackageScope> scopes) {
    RuleBaseTraps traps = new RuleBaseTraps();
    NamedLabels labels =
        new NamedLabels(scopes.stream().flatMap(scope -> scope.files().stream()).toList());
    for (PackageScope scope : scopes) {
      for (RuleFile file : scope.files()) {
        file.ordinaryRules.forEach(rule -> RuleTraps.find(rule, scope));
        file.uncertainRules().forEach(rule -> traps.note(rule, scope));
        traps.noteUses(file, scope);
        for (Construct.Rule rule : file.uncertainRules()) {
          if (!rule.labelName().isEmpty() && rule.heads().get(0).holds()) {
            compareBaseRates(rule, labels.find(rule.labelName(), file.packageName).label(), scope);
          }
        }
      }
    }
    for (PackageScope scope : scopes) {
      for (RuleFile file : scope.files()) {
        for (Construct construct : file.constructs) {
          if (construct instanceof Construct.UncertainType type) {
            traps.requireCause(type, scope);
          } else if (construct instanceof Construct.NamedLabel named) {
            checkShapes(named.value(), named.baseRate(), scope);
          }
        }
      }
    }
  }

  private void note(Construct.Rule rule, PackageScope scope) {
    Token namesake =
        rule.sum() == null ? null : totals.putIfAbsent(rule.name().unquoted(), rule.name());
    if (namesake != null) {
      throw rule.name()
          .error(
              "there is a %s already, at %s. Rename one, or join their conditions with \"or\"."
                  .formatted(rule.title(), namesake.place()));
    }
    for (Construct.Head head : rule.heads()) {
      RuleType type = scope.type(head.typeName()).orElse(null);
      if (type == null || rule.kind() == Construct.Kind.EVIDENCE || !head.holds()) {
        continue;
      }
      derive(type);
      if (rule.label() != null && rule.heads().size() == 1) {
        checkShapes(rule.label(), baseRateOf(type), scope);
      }
      if (rule.kind() == Construct.Kind.FACT
          && (rule.label() == null || rule.label().form() != LabelForm.ODDS)) {
        List<String> values = head.arguments().stream().map(RuleBaseTraps::value).toList();
        Token first = stated.putIfAbsent(List.of(type, values), rule.first());
        if (first != null) {
          scope.warn(
              rule.first(),
              "%s is stated at %s too. The two count as separate causes, of which either makes it true. For two sources on one matter, state it once with their counts added, or pool them with fuse; for two causes, write two named rules."
                  .formatted(rule.name().text(), first.place()));
        }
      }
    }
  }

  private static void checkShapes(Construct.Label label, double baseRate, PackageScope scope) {
    List<OptionalDouble> numbers = label.arguments().stream().map(Constant::of).toList();
    boolean beta =
        Set.of(LabelForm.OBSERVED, LabelForm.BETA, LabelForm.OPINION).contains(label.form());
    if (beta && numbers.stream().allMatch(OptionalDouble::isPresent)) {
      double[] values = numbers.stream().mapToDouble(OptionalDouble::getAsDouble).toArray();
      try {
        TinyShape.warningFor(label.form().of(values, baseRate))
            .ifPresent(reason -> scope.warn(label.first(), reason));
      } catch (IllegalArgumentException bad) {
        // The check of its rule, which comes later, makes an error of it.
      }
    }
  }

  /** Written in the rule, the same counts would start from the head's base rate. */
  private static void compareBaseRates(
      Construct.Rule rule, Construct.NamedLabel label, PackageScope scope) {
    Construct.Label value = label.value();
    boolean rated =
        value.form() == LabelForm.OBSERVED
            || (value.form() == LabelForm.OPINION && value.arguments().size() == 3);
    String head = rule.heads().get(0).typeName();
    double rate = scope.type(head).map(RuleBaseTraps::baseRateOf).orElse(label.baseRate());
    if (rated && label.givenRate() == null && rate != label.baseRate()) {
      scope.warn(
          rule.labelName().get(0),
          "label %1$s starts from the base rate 0.5, but %2$s has %3$s. Say which is meant: add \"base rate %3$s\" or \"base rate 0.5\" to the label at %4$s."
              .formatted(label.name().text(), head, rate, label.first().place()));
    }
  }

  /** The base rate of an uncertain type. */
  public static double baseRateOf(RuleType type) {
    if (type instanceof RuleType.Declared declared) {
      for (RuleFile file : declared.scope().files()) {
        for (Construct construct : file.constructs) {
          if (construct instanceof Construct.UncertainType own
              && own.name().equals(declared.declaration().name())) {
            return Objects.requireNonNullElse(own.baseRate(), Opinion.DEFAULT_BASE_RATE);
          }
        }
      }
    }
    BaseRate rate =
        type instanceof RuleType.Loaded loaded ? loaded.type().getAnnotation(BaseRate.class) : null;
    return rate == null ? Opinion.DEFAULT_BASE_RATE : rate.value();
  }

  /** The same for each way of spelling a number or a string. */
  private static String value(List<Token> tokens) {
    OptionalDouble number = Constant.of(tokens);
    if (number.isPresent() && Math.ulp(number.getAsDouble()) < 1) {
      return Double.toString(number.getAsDouble());
    }
    return tokens.stream().map(Token::unquoted).collect(Collectors.joining(" ", "'", ""));
  }

  /** A fact that some code makes with {@code new} is taken to be for {@code Uncertain.of}. */
  private void noteUses(RuleFile file, PackageScope scope) {
    for (Cursor in = new Cursor(file.tokens, 0); !in.atEnd(); ) {
      Token before = in.peek(-1);
      if (!in.peek().isWord()) {
        in.next();
        continue;
      }
      String name = Token.join(in.qualifiedName("", ""));
      boolean type = Character.isUpperCase(name.charAt(name.lastIndexOf('.') + 1));
      if (type && in.sees("(") && !before.is("uncertain")) {
        scope.type(name).ifPresent(before.is("new") ? this::derive : read::add);
      }
    }
  }

  private void derive(RuleType type) {
    derived.add(type);
    if (type instanceof RuleType.Declared declared && declared.parent() != null) {
      derive(declared.parent());
    }
  }

  private void requireCause(Construct.UncertainType declared, PackageScope scope) {
    String name = declared.name().text();
    RuleType type = scope.type(name).orElse(null);
    boolean rated = declared.baseRate() != null;
    if (type == null || derived.contains(type) || !(rated || read.contains(type))) {
      return;
    }
    String head = name + (declared.fields().isEmpty() ? "()" : "( ... )");
    String reason =
        "no rule derives %s, so it is never true unless the application inserts it with Uncertain.of.%s Give it a cause, such as: uncertain fact %s probability( %s )"
            .formatted(
                name,
                rated ? " A base rate is no cause." : "",
                head,
                rated ? declared.baseRate() : 0.1);
    scope.warn(declared.name(), new RuleWarning(declared.name().place(), reason + ".", name));
  }
}
