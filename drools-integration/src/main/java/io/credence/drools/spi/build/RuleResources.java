package io.credence.drools.spi.build;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.spi.source.RuleFormat;
import io.credence.drools.spi.source.RuleInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.kie.api.io.Resource;
import org.kie.api.io.ResourceType;

/** Rule files that are not on disk: on the class path, in a KIE resource, or in a string. */
public final class RuleResources {
  private RuleResources() {}

  /** A resource of this class loader, which may be inside a jar, at any depth. */
  public static RuleInput onClassPath(String name, ClassLoader classes) {
    String path = name.replaceFirst("^(classpath:)?/*", "");
    if (!hasEnding(path)) {
      throw new InputException(
          Place.of(name),
          "is not named like a rule file. Name each file, ending in " + RuleFormat.ENDINGS + ".");
    }
    return new RuleInput(
        path,
        () -> {
          try (InputStream in = classes.getResourceAsStream(path)) {
            if (in == null) {
              throw new InputException(
                  Place.of(path),
                  "is not on the class path. Give its path below src/main/resources, such as"
                      + " acme/fraud.udrl.");
            }
            return in.readAllBytes();
          } catch (IOException e) {
            throw unreadable(path, e);
          }
        });
  }

  /** Rules in a string. A name with no known ending is taken to be that of a {@code .udrl} file. */
  public static RuleInput inText(String name, String text) {
    return RuleInput.of(RuleFormat.ofName(name).isPresent() ? name : name + ".udrl", text);
  }

  /** Each resource, in the format that its path gives, or else its type. */
  public static List<RuleInput> of(List<Resource> resources) {
    List<RuleInput> inputs = new ArrayList<>();
    for (Resource resource : resources) {
      String path =
          resource.getSourcePath() != null ? resource.getSourcePath() : resource.getTargetPath();
      String stem = path != null ? path : "rules-" + (inputs.size() + 1);
      byte[] content = contentOf(resource, stem);
      String name = hasEnding(stem) ? stem : stem + ending(resource, content);
      inputs.add(new RuleInput(name, () -> content));
    }
    return inputs;
  }

  private static boolean hasEnding(String name) {
    return RuleFormat.ofName(name).isPresent() || OtherResources.includes(name);
  }

  private static String ending(Resource resource, byte[] content) {
    ResourceType type = resource.getResourceType();
    if (ResourceType.DTABLE.equals(type)) {
      return isWorkbook(content) ? ".drl.xlsx" : ".drl.csv";
    }
    if (ResourceType.DSL.equals(type)
        || ResourceType.DSLR.equals(type)
        || OtherResources.includes(type)) {
      return "." + type.getDefaultExtension();
    }
    return ".udrl";
  }

  /** Whether it begins as a zip archive does, or as Office's older container. */
  private static boolean isWorkbook(byte[] content) {
    return content.length > 2
        && ((content[0] == 'P' && content[1] == 'K' && content[2] == 3)
            || (content[0] == (byte) 0xD0 && content[1] == (byte) 0xCF));
  }

  /** A resource that was given characters, or an encoding, knows how to decode itself. */
  private static byte[] contentOf(Resource resource, String name) {
    boolean decodes =
        resource.getClass().getSimpleName().equals("ReaderResource")
            || (DroolsInternals.has(resource, "getEncoding")
                && DroolsInternals.call(
                        DroolsInternals.method(resource, "getEncoding", 0), resource)
                    != null
                && !RuleFormat.EXCEL_TABLE.names(name)
                && !OtherResources.includes(name));
    try {
      if (decodes) {
        StringWriter text = new StringWriter();
        try (Reader in = resource.getReader()) {
          in.transferTo(text);
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
      }
      try (InputStream in = resource.getInputStream()) {
        return in.readAllBytes();
      }
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  private static InputException unreadable(String name, IOException cause) {
    return new InputException(
        Place.of(name), "cannot be read (%s). Check its path.".formatted(cause.getMessage()));
  }
}
