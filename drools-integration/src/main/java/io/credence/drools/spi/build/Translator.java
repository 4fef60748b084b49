package io.credence.drools.spi.build;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.runtime.DeclaredFact;
import io.credence.drools.internal.translate.check.ExactProperty;
import io.credence.drools.internal.translate.check.NamedLabels;
import io.credence.drools.internal.translate.check.PackageChecks;
import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.check.RuleBaseTraps;
import io.credence.drools.internal.translate.check.RuleChecks;
import io.credence.drools.internal.translate.check.TypeDependencies;
import io.credence.drools.internal.translate.check.UnitDeclarations;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.FileScanner;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.internal.translate.write.Branches;
import io.credence.drools.internal.translate.write.DrlWriter;
import io.credence.drools.internal.translate.write.FileLabels;
import io.credence.drools.internal.translate.write.RuleWriter;
import io.credence.drools.internal.translate.write.SupportRules;
import io.credence.drools.spi.source.Source;
import io.credence.drools.spi.source.SourceMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Translates rule files to plain DRL. */
public final class Translator {
  private final RuleFile file;
  private final PackageScope scope;
  private final NamedLabels labels;
  private final TypeDependencies dependencies;
  private final DrlWriter out;
  private final List<Token> takenNames;
  private final List<RuleWriter> rules = new ArrayList<>();
  private final Map<String, Token> unknownTypes = new LinkedHashMap<>();

  private Translator(
      RuleFile file, PackageScope scope, NamedLabels labels, TypeDependencies dependencies) {
    this.labels = labels;
    this.dependencies = dependencies;
    this.file = file;
    this.scope = scope;
    this.takenNames =
        scope
            .withTakenNames()
            .map(RuleFile.Declared::name)
            .filter(name -> name.source().equals(file.source) && !file.source.isPlain())
            .toList();
    this.out = new DrlWriter(file.source);
  }

  /**
   * One translation for each source, in order. A {@code .drl} source is passed on unchanged, and
   * read only for the types, imports and queries that it gives to the others.
   *
   * @param classes finds the Java classes that the rules name
   * @throws InputException at the first fault. Drools finds the faults in plain DRL, later.
   */
  public static List<Translation> translate(
      List<Source> sources, ClassLoader classes, Settings settings) {
    return translate(sources, List.of(), classes, settings);
  }

  /**
   * The same, beside DRL that is in the build already, which is read and not translated. One whose
   * name ends with a source's {@link Translation#resourcePath} is about to be replaced.
   */
  public static List<Translation> translate(
      List<Source> sources, List<Source> present, ClassLoader classes, Settings settings) {
    Set<String> names = new HashSet<>();
    for (Source source : sources) {
      if (!names.add(source.name())) {
        throw new InputException(
            Place.of(source.name()), "this file is given twice. Give it once.");
      }
    }
    List<RuleFile> files = new ArrayList<>(sources.stream().map(FileScanner::scan).toList());
    List<RuleFile> all = new ArrayList<>(files);
    for (Source other : present) {
      if (files.stream()
          .noneMatch(file -> other.name().endsWith("resources/" + file.resourcePath()))) {
        all.add(FileScanner.scan(other));
      }
    }
    Map<String, PackageScope> first = PackageScope.of(all, classes);
    for (int i = 0; i < files.size(); i++) {
      PackageScope scope = Objects.requireNonNull(first.get(files.get(i).packageName));
      files.set(i, UnitDeclarations.resolve(files.get(i), scope));
      all.set(i, files.get(i));
    }
    Map<String, PackageScope> scopes = PackageScope.of(all, classes);
    scopes.values().forEach(UnitDeclarations::warnOfOutsiders);
    scopes.values().forEach(PackageChecks::check);
    RuleBaseTraps.find(scopes.values());
    NamedLabels labels = new NamedLabels(all);
    TypeDependencies dependencies = new TypeDependencies();
    for (RuleFile file : files) {
      PackageScope scope = Objects.requireNonNull(scopes.get(file.packageName));
      file.uncertainRules()
          .forEach(rule -> dependencies.add(rule, Branches.withInherited(rule, scope), scope));
    }
    return files.stream()
        .map(
            f ->
                new Translator(
                    f, Objects.requireNonNull(scopes.get(f.packageName)), labels, dependencies))
        .map(translator -> translator.write(settings))
        .toList();
  }

  private Translation write(Settings settings) {
    String text = file.source.text();
    int copied = 0;
    for (Construct construct : file.constructs) {
      copy(copied, construct.first().start());
      if (construct instanceof Construct.UncertainType type) {
        declare(type);
      } else if (construct instanceof Construct.Rule rule) {
        rule(rule);
      } else {
        // A named label is written into each rule that uses it, and what was learned goes last.
        out.at(construct.last());
      }
      copied = construct.last().end();
      boolean crowded = copied < text.length() && !Character.isWhitespace(text.charAt(copied));
      out.glue(crowded ? " " : "");
    }
    copy(copied, text.length());
    if (!file.source.isPlain()) {
      rules.forEach(rule -> rule.writeOtherBranches(out));
      out.appendix(0)
          .glue(
              SupportRules.of(
                  file, scope, new FileLabels(file, labels::isGrouped), settings, unknownTypes));
      out.appendix(0).glue(SourceMap.of(file.source));
    }
    return new Translation(file, scope, out.text(), out.lines());
  }

  /** Copies plain DRL, in which a type with a taken name is declared by its full one. */
  private void copy(int from, int to) {
    String text = file.source.text();
    int copied = from;
    for (Token name : takenNames) {
      if (from <= name.start() && name.start() < to && text.charAt(name.start() - 1) != '.') {
        out.glue(text.substring(copied, name.start()) + file.packageName + ".");
        copied = name.start();
      }
    }
    out.glue(text.substring(copied, to));
  }

  private void declare(Construct.UncertainType type) {
    Class<?> parent =
        ExactProperty.isOf(type.name().text(), scope) ? DeclaredFact.class : UncertainFact.class;
    String prefix = takenNames.contains(type.name()) ? file.packageName + "." : "";
    out.word("declare %s%s extends %s".formatted(prefix, type.name().text(), parent.getName()));
    type.fields().forEach((name, java) -> out.tokens(List.of(name)).word(":").tokens(java));
    out.at(type.last()).word("end");
  }

  private void rule(Construct.Rule rule) {
    Condition conditions = Branches.withInherited(rule, scope);
    RuleChecks.check(rule, conditions, scope);
    conditions
        .patterns()
        .filter(p -> scope.type(p.typeName()).isEmpty() && !scope.isQuery(p.typeName()))
        .forEach(pattern -> unknownTypes.putIfAbsent(pattern.typeName(), pattern.name().get(0)));
    String suffix = SupportRules.idOf(file.source) + " " + (rules.size() + 1);
    NamedLabels.Declared named =
        rule.labelName().isEmpty() ? null : labels.find(rule.labelName(), file.packageName);
    RuleChecks.checkUse(rule, named);
    RuleWriter writer =
        new RuleWriter(rule, conditions, scope, suffix, named, dependencies, file.unit != null);
    writer.writeInPlace(out);
    rules.add(writer);
  }
}
