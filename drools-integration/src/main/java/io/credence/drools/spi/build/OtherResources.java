package io.credence.drools.spi.build;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.drools.spi.source.RuleFormat;
import io.credence.drools.spi.source.RuleInput;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.Message;
import org.kie.api.io.ResourceType;

/** The files that hold no DRL, such as DMN models and processes, which Drools gets as they are. */
public final class OtherResources {
  /** No such files. */
  public static final OtherResources NONE = new OtherResources(List.of());

  /** By name, since not every version of Drools has them all. */
  private static final Set<String> RULE_TEXTS =
      Set.of("DRL", "GDRL", "RDRL", "TDRL", "DSL", "DSLR", "RDSLR", "DTABLE");

  private final Map<String, RuleInput> byPath = new LinkedHashMap<>();

  /** Those among the files that {@link #includes} accepts. */
  public OtherResources(List<RuleInput> files) {
    for (RuleInput file : files) {
      if (includes(file.toString())) {
        String name = file.toString().replaceFirst(".*[/\\\\]", "");
        int dot = name.lastIndexOf('.');
        // Drools goes by the ending, in small letters.
        String path = name.substring(0, dot) + name.substring(dot).toLowerCase(Locale.ROOT);
        byPath.put(byPath.containsKey(path) ? byPath.size() + "-" + path : path, file);
      }
    }
  }

  /** Whether a file with this name is of such a type. */
  public static boolean includes(String name) {
    return RuleFormat.ofName(name).isEmpty() && includes(typeOf(name));
  }

  static boolean includes(@Nullable ResourceType type) {
    return type != null && !RULE_TEXTS.contains(type.getName());
  }

  private static @Nullable ResourceType typeOf(String name) {
    return ResourceType.determineResourceType(name.toLowerCase(Locale.ROOT));
  }

  /** Adds them to the resources of a file system. */
  public void write(KieFileSystem fileSystem) {
    byPath.forEach((path, file) -> fileSystem.write(RuleBuild.RESOURCES + path, file.bytes()));
  }

  boolean isEmpty() {
    return byPath.isEmpty();
  }

  /** The first of these errors that lies in one of the files. */
  Optional<InputException> faultAmong(List<Message> errors) {
    for (Message error : errors) {
      RuleInput file = byPath.get(String.valueOf(error.getPath()).replace(RuleBuild.RESOURCES, ""));
      if (file != null) {
        Place place = new Place(file.toString(), Math.max(0, error.getLine()), 0);
        return Optional.of(new InputException(place, "Drools cannot build it: " + error.getText()));
      }
    }
    return Optional.empty();
  }

  /** For a build that fails with these files, and not without them. */
  InputException fault(String said) {
    String names =
        byPath.values().stream().map(RuleInput::toString).collect(Collectors.joining(", "));
    return new InputException(
        Place.of(names),
        said.contains("Unknown resource type")
            ? "Drools needs another of its modules for this type of file, such as org.kie:kie-dmn-core for DMN. Add that dependency, at your version of Drools."
            : "Drools cannot build it: " + said);
  }
}
