package io.credence.drools.spi.source;

import io.credence.aproblog.spi.text.SourceText;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;

/** A rule file of any format, wherever it is kept. It is read when its content is asked for. */
public final class RuleInput {
  private final String name;
  private final Supplier<byte[]> content;
  private final Function<byte[], String> decoder;

  /** {@code name} is what messages call it, and its ending gives the format. */
  public RuleInput(String name, Supplier<byte[]> content) {
    this(name, content, bytes -> SourceText.decode(name, bytes));
  }

  /** The same, for a caller that knows the encoding. */
  public RuleInput(String name, Supplier<byte[]> content, Function<byte[], String> decoder) {
    this.name = name;
    this.content = content;
    this.decoder = decoder;
  }

  /** A file on disk. */
  public static RuleInput of(Path file) {
    return new RuleInput(file.toString(), () -> SourceText.bytes(file));
  }

  /** Text that is at hand. */
  public static RuleInput of(String name, String text) {
    return new RuleInput(name, () -> text.getBytes(StandardCharsets.UTF_8));
  }

  /** The content, undecoded. */
  public byte[] bytes() {
    return content.get();
  }

  /** The content, in any of the usual encodings. */
  public String text() {
    return decoder.apply(bytes());
  }

  /** The name. */
  @Override
  public String toString() {
    return name;
  }
}
