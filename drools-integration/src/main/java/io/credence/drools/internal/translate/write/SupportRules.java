package io.credence.drools.internal.translate.write;

import io.credence.aproblog.Settings;
import io.credence.drools.Evidence;
import io.credence.drools.LabelValue;
import io.credence.drools.Uncertain;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.runtime.AnyOf;
import io.credence.drools.internal.runtime.Leader;
import io.credence.drools.internal.runtime.Starter;
import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.check.RuleType;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.RuleUnit;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rules that make a translated file work by itself. Every file has them, since a build may
 * select any package and leave out the rest; in a session only one file's take effect.
 */
public final class SupportRules {
  private static final String RULES =
      """
      // Added by Credence: these rules attach it to each session, and pass it the Uncertain, Evidence and LabelValue facts.
      {unit}{imports}import accumulate {anyOf} {anyOfName};

      rule "{start}" dialect "java"{main} no-loop true salience 2147483647
      when
          {starter}( /session ) from {starter}.create()
          eval( false )
      then
      end

      rule "{queue}" @Propagation( IMMEDIATE ) dialect "java"{main}{undone}
      when
          {starter}( /queue ) from {starter}.create()
          eval( false )
      then
      end

      rule "{settings}"{baseRates} {attributes}
      when
          {settingsGrounder}
      then
          $credence.file( "{id}", {values} );{approximate}{limit}{assumptions}{labels}{totals}{stores}
      end
      """;

  /** The rules for the facts that Credence itself defines, in one entry point. */
  private static final String INPUT_RULES =
      """

      rule "{uncertain}" {attributes}
      when
          {uncertainGrounder}
          {leader}( file == "{id}" ) {private}
          $fact : {Uncertain}( this != null ){from}
      then
          $credence.inserted( $fact );
      end

      rule "{evidence}" {attributes}
      when
          {evidenceGrounder}
          {leader}( file == "{id}" ) {private}
          $fact : {Evidence}( this != null ){from}
      then
          $credence.observed( $fact );
      end

      rule "{labelValue}" {attributes}
      when
          {labelValueGrounder}
          {LabelValue}( $credenceName : name, $credenceLabel : label ){from}
      then
          $credence.labelValue( $credenceName, $credenceLabel );
      end
      """;

  private SupportRules() {}

  /** A short name for the file that differs from that of any other, and is safe in DRL. */
  public static String idOf(Source source) {
    String base = source.baseName().replaceAll("[^A-Za-z0-9_.-]", "_");
    String brief = base.substring(Math.max(0, base.length() - 40));
    return brief.equals(source.name())
        ? brief
        : brief + "-" + Integer.toHexString(source.name().hashCode());
  }

  /** {@code unknownTypes} are those that were taken to be ordinary, each with a use of it. */
  public static String of(
      RuleFile file,
      PackageScope scope,
      FileLabels labels,
      Settings settings,
      Map<String, Token> unknownTypes) {
    String id = idOf(file.source);
    StringBuilder assumptions = new StringBuilder();
    unknownTypes.forEach(
        (type, use) ->
            assumptions.append(
                "\n    $credence.assumeOrdinary( %s.class, \"%s\" );"
                    .formatted(type, GeneratedNames.encode(use.place()))));

    String attributes =
        (RuleWriter.annotation(file.unit != null) + " dialect \"java\" ").stripLeading()
            + RuleWriter.attributes(scope, file.unit != null)
            + (inherits(scope, "enabled") ? " enabled true" : "");
    String values =
        "\"%s\", %s, \"%s\", %s"
            .formatted(settings.method(), settings.samples(), settings.seed(), settings.budget());
    String limit =
        settings
            .timeLimit()
            .map(time -> " $credence.timeLimit( \"{id}\", " + time.toMillis() + " );")
            .orElse("");
    String imports =
        scope.implicitImports().stream()
            .map(name -> "import " + name + ";\n")
            .collect(Collectors.joining());
    StringBuilder inputs = new StringBuilder(inputRules(id, ""));
    StringBuilder stores = new StringBuilder();
    for (RuleUnit.DataSource source :
        file.unit == null ? List.<RuleUnit.DataSource>of() : file.unit.all()) {
      if (source.uncertain()) {
        stores.append(
            "\n    $credence.store( %s.class, %s );"
                .formatted(source.elementType(), source.name()));
      } else if (mayHoldInput(source, scope)) {
        String from = " from entry-point \"" + source.name() + "\"";
        inputs.append(inputRules(id + "/" + source.name(), from));
      }
    }
    List<String> rates = new ArrayList<>();
    for (Construct construct : file.constructs) {
      if (construct instanceof Construct.UncertainType type && type.baseRate() != null) {
        rates.addAll(List.of(file.packageName + "." + type.name().text(), "" + type.baseRate()));
      }
    }
    return (RULES + inputs)
        .replace("{stores}", stores)
        // Drools takes a file for a unit's only if it has these very characters.
        .replace(
            "{unit}",
            file.unit == null
                ? ""
                : "// unit " + file.unit.typeName().replaceFirst(".*\\.", "") + "\n")
        .replace("{imports}", imports + FuseCalls.imports(scope))
        .replace("{anyOf}", AnyOf.class.getName())
        .replace("{anyOfName}", ConditionWriter.ANY_OF)
        .replace("{leader}", Leader.class.getName())
        .replace("{starter}", Starter.class.getName())
        .replace("{baseRates}", GeneratedNames.note(GeneratedNames.BASE_RATES, rates))
        // The executable model takes a rule to be unchanged if only its annotations differ.
        .replace("{settingsGrounder}", RuleWriter.grounder(id + "/settings" + rates.hashCode()))
        .replace("{LabelValue}", LabelValue.class.getName())
        .replace("{labels}", labels.calls())
        .replace("{totals}", totals(file))
        .replace("{Uncertain}", Uncertain.class.getName())
        .replace("{Evidence}", Evidence.class.getName())
        .replace("{private}", ConditionWriter.FROM_PRIVATE)
        .replace("{queue}", GeneratedNames.generated("Queue", id))
        .replace("{undone}", RuleWriter.attributes(scope, true))
        .replace("{start}", GeneratedNames.generated("Start", id))
        .replace("{settings}", GeneratedNames.generated("Settings", id))
        .replace("{attributes}", attributes)
        .replace("{main}", inherits(scope, "agenda-group") ? " agenda-group \"MAIN\"" : "")
        .replace(
            "{approximate}", settings.approximate() ? " $credence.approximate( \"{id}\" );" : "")
        .replace("{limit}", limit)
        .replace("{id}", file.packageName + "/" + id)
        .replace("{values}", values)
        .replace("{assumptions}", assumptions);
  }

  private static String inputRules(String key, String from) {
    return INPUT_RULES
        .replace("{uncertainGrounder}", RuleWriter.grounder(key + "/uncertain"))
        .replace("{evidenceGrounder}", RuleWriter.grounder(key + "/evidence"))
        .replace("{labelValueGrounder}", RuleWriter.grounder(key + "/labels"))
        .replace("{uncertain}", GeneratedNames.generated("Uncertain.of", key))
        .replace("{evidence}", GeneratedNames.generated("Evidence.of", key))
        .replace("{labelValue}", GeneratedNames.generated("LabelValue", key))
        .replace("{from}", from);
  }

  private static boolean mayHoldInput(RuleUnit.DataSource source, PackageScope scope) {
    return scope.type(source.elementType()).orElse(null) instanceof RuleType.Loaded loaded
        && Stream.of(Uncertain.class, Evidence.class, LabelValue.class)
            .anyMatch(loaded.type()::isAssignableFrom);
  }

  /** The calls that announce the totals, so that one with no match is known to be 0. */
  private static String totals(RuleFile file) {
    StringBuilder calls = new StringBuilder();
    for (Construct.Rule rule : file.uncertainRules()) {
      Construct.Sum sum = rule.sum();
      if (sum != null) {
        calls.append(
            "\n    $credence.total( \"%s\", \"%s\", %s );"
                .formatted(
                    GeneratedNames.encode(rule.name().unquoted()),
                    GeneratedNames.encode(rule.first().place()),
                    !sum.keys().isEmpty()));
      }
    }
    return calls.toString();
  }

  private static boolean inherits(PackageScope scope, String attribute) {
    return scope.attributes().stream().anyMatch(each -> each.name().equals(attribute));
  }
}
