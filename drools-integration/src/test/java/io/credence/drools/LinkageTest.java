package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * One jar serves several versions of Drools, so whatever its classes name must exist in the version
 * under test, also on paths that no other test takes.
 */
class LinkageTest {
  private static final Pattern MEMBER =
      Pattern.compile("ref +\\S+ +// (org/(?:kie|drools)/[\\w/$]+)\\.\"?([\\w$<>]+)\"?:(\\S+)");

  @Test
  void everyMemberOfDroolsThatTheJarNamesExists() throws Exception {
    List<MatchResult> members = MEMBER.matcher(constantPools()).results().toList();

    assertThat(members).extracting(member -> member.group(2)).contains("fireAllRules");
    assertThat(members.stream().filter(member -> !exists(member)).map(MatchResult::group))
        .isEmpty();
  }

  private static String constantPools() throws Exception {
    Path classes =
        Path.of(Credence.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    StringWriter listing = new StringWriter();
    try (Stream<Path> files = Files.walk(classes);
        PrintWriter out = new PrintWriter(listing)) {
      Stream<String> names = files.map(Path::toString).filter(name -> name.endsWith(".class"));
      String[] arguments = Stream.concat(Stream.of("-v"), names).toArray(String[]::new);
      assertThat(ToolProvider.findFirst("javap").orElseThrow().run(out, out, arguments)).isZero();
    }
    return listing.toString();
  }

  private static boolean exists(MatchResult member) {
    String name = member.group(2);
    String descriptor = member.group(3);
    try {
      Class<?> type = Class.forName(member.group(1).replace('/', '.'), false, Rules.CLASSES);
      if (!descriptor.startsWith("(")) {
        return type.getField(name).getType().descriptorString().equals(descriptor);
      }
      Executable[] candidates = name.equals("<init>") ? type.getConstructors() : type.getMethods();
      return Stream.concat(Stream.of(candidates), Stream.of(Object.class.getMethods()))
          .anyMatch(each -> signature(each).equals(name + descriptor));
    } catch (ReflectiveOperationException missing) {
      return false;
    }
  }

  private static String signature(Executable member) {
    Class<?> result = member instanceof Method method ? method.getReturnType() : void.class;
    return (member instanceof Method ? member.getName() : "<init>")
        + MethodType.methodType(result, member.getParameterTypes()).descriptorString();
  }
}
