package io.credence.cli.input;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.spi.text.SourceText;
import io.credence.drools.spi.source.RuleInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a command's files, and keeps the checksum of the very bytes that were used. */
public final class Inputs {
  private final Optional<Charset> codePage;
  private final Consumer<String> warnings;
  private final Map<String, Supplier<String>> checksums = new LinkedHashMap<>();
  private final Map<Path, byte[]> kept = new HashMap<>();

  /** {@code codePage} is that of the files which are not Unicode, if the user has named it. */
  public Inputs(Optional<Charset> codePage, Consumer<String> warnings) {
    this.codePage = codePage;
    this.warnings = warnings;
  }

  /** The text of a fact file or a program. */
  public String text(Path file) {
    return decode(file, read(file));
  }

  /** A model's file. It is read once, when first needed, however often it is asked for. */
  public RuleInput rules(Path file) {
    return new RuleInput(
        file.toString(),
        () -> kept.computeIfAbsent(file, this::read),
        bytes -> decode(file, bytes));
  }

  /** An edited text of the file, in the file's own encoding and line ends. */
  public byte[] savedLike(Path file, String edited) {
    return SourceText.savedLike(kept.computeIfAbsent(file, this::read), codePage, edited);
  }

  /** Counts a jar, or a folder of classes, among the inputs. */
  public void addClasses(Path entry) {
    checksums.put(entry.toString(), () -> checksumOfClasses(entry));
  }

  /** The SHA-256 of each file so far, by its name, in the order of reading. */
  public Map<String, String> checksums() {
    Map<String, String> all = new LinkedHashMap<>();
    checksums.forEach((name, sum) -> all.put(name, sum.get()));
    return all;
  }

  /** A new SHA-256 digest. */
  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  private byte[] read(Path file) {
    byte[] bytes = SourceText.bytes(file);
    String checksum = HexFormat.of().formatHex(sha256().digest(bytes));
    checksums.put(file.toString(), () -> checksum);
    return bytes;
  }

  private String decode(Path file, byte[] bytes) {
    return SourceText.decode(file.toString(), bytes, codePage, warnings);
  }

  /** A jar's bytes, or those of a folder's class files in the order of their paths. */
  private static String checksumOfClasses(Path entry) {
    MessageDigest digest = sha256();
    try (Stream<Path> all = Files.walk(entry.toRealPath())) {
      boolean folder = Files.isDirectory(entry);
      all.filter(file -> !folder || file.toString().endsWith(".class"))
          .sorted()
          .forEach(file -> digest.update(SourceText.bytes(file)));
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          Place.of(entry.toString()),
          "this is on --classpath, but cannot all be read (%s). Check its permissions."
              .formatted(e.getMessage()));
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
