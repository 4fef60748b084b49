package io.credence.drools.internal.build;

import io.credence.drools.internal.runtime.Reflection;
import io.credence.drools.internal.translate.Source;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.kie.api.builder.KieFileSystem;

/** Reads the DRL that a file system holds already, whose types new rule files may use. */
public final class FileSystemRules {
  private FileSystemRules() {}

  /** Each {@code .drl} file, named by its path. The KIE API itself cannot list files. */
  public static List<Source> in(KieFileSystem fileSystem) {
    List<Source> sources = new ArrayList<>();
    if (!Reflection.has(fileSystem, "asMemoryFileSystem")) {
      return sources;
    }
    Object files = Reflection.get(fileSystem, "asMemoryFileSystem");
    String list = Reflection.has(files, "getFilePaths") ? "getFilePaths" : "getFileNames";
    for (Object file : (Collection<?>) Reflection.get(files, list)) {
      String path = (String) (file instanceof String ? file : Reflection.get(file, "asString"));
      if (path.endsWith(".drl")) {
        sources.add(new Source(path, new String(fileSystem.read(path), StandardCharsets.UTF_8)));
      }
    }
    sources.sort(Comparator.comparing(Source::name));
    return sources;
  }
}
