package io.credence.cli.lsp;

import io.credence.aproblog.Place;
import io.credence.cli.lsp.Workspace.Document;
import io.credence.drools.spi.editor.Navigator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.jspecify.annotations.Nullable;

/**
 * Follows the open files. Checks run on a thread of their own, so that completion never waits for a
 * build, and one that a later edit has overtaken is not published.
 */
final class Documents implements TextDocumentService {
  /** Keys that follow each other within this time lead to one check. */
  private static final long PAUSE_MILLIS = 100;

  /** Something that is asked at an offset of a file. */
  private interface Question<T> {
    @Nullable T ask(Navigator navigator, Positions positions, int offset);
  }

  private final Workspace workspace = new Workspace();
  private final ProjectClassPath classPath;
  private final Checker checker;
  private final Consumer<PublishDiagnosticsParams> publisher;
  private final AtomicLong changes = new AtomicLong();
  private final ScheduledExecutorService checks = Executors.newSingleThreadScheduledExecutor();

  Documents(ProjectClassPath classPath, Consumer<PublishDiagnosticsParams> publisher) {
    this.classPath = classPath;
    this.publisher = publisher;
    checker = new Checker(workspace, classPath);
  }

  void stop() {
    changes.incrementAndGet();
    checks.shutdownNow();
  }

  @Override
  public void didOpen(DidOpenTextDocumentParams params) {
    TextDocumentItem item = params.getTextDocument();
    workspace.put(new Document(item.getUri(), item.getVersion(), item.getText()));
    checkSoon(item.getUri());
  }

  @Override
  public void didChange(DidChangeTextDocumentParams params) {
    String uri = params.getTextDocument().getUri();
    int version = params.getTextDocument().getVersion();
    params
        .getContentChanges()
        .forEach(whole -> workspace.put(new Document(uri, version, whole.getText())));
    checkSoon(uri);
  }

  @Override
  public void didSave(DidSaveTextDocumentParams params) {
    checkSoon(params.getTextDocument().getUri());
  }

  @Override
  public void didClose(DidCloseTextDocumentParams params) {
    String uri = params.getTextDocument().getUri();
    workspace.close(uri);
    checks.execute(() -> publisher.accept(new PublishDiagnosticsParams(uri, List.of())));
    checkSoon(uri);
  }

  /** Checks all the open files, this one first, unless another change comes. */
  @SuppressWarnings("FutureReturnValueIgnored") // A check reports its own failure.
  void checkSoon(String uri) {
    long change = changes.incrementAndGet();
    checks.schedule(
        () -> checkAll(Workspace.pathOf(uri), change), PAUSE_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void checkAll(Path first, long change) {
    Map<Path, Document> documents = workspace.documents();
    Map<List<Path>, List<Checker.Remark>> builds = new HashMap<>();
    for (Path file :
        documents.keySet().stream()
            .sorted(Comparator.comparing(each -> !each.equals(first)))
            .toList()) {
      Document document = documents.get(file);
      if (document == null || changes.get() != change) {
        return;
      }
      List<Checker.Remark> remarks =
          builds.computeIfAbsent(workspace.buildOf(file), files -> checker.check(files, file));
      if (changes.get() == change) {
        publisher.accept(
            new PublishDiagnosticsParams(
                document.uri(),
                Checker.diagnostics(remarks, file, document.text()),
                document.version()));
      }
    }
  }

  @Override
  public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(
      CompletionParams params) {
    return answer(
        params,
        (navigator, positions, offset) ->
            Either.forLeft(
                navigator.complete(offset).stream()
                    .map(each -> item(each, positions, offset))
                    .toList()));
  }

  /** It replaces the word that is being typed, with its {@code $}, which editors leave out. */
  private static CompletionItem item(Navigator.Proposal proposal, Positions positions, int offset) {
    int start = offset;
    while (start > 0 && Character.isJavaIdentifierPart(positions.text().charAt(start - 1))) {
      start--;
    }
    CompletionItem item = new CompletionItem(proposal.text());
    item.setDetail(proposal.detail().isEmpty() ? null : proposal.detail());
    item.setTextEdit(Either.forLeft(new TextEdit(positions.range(start, offset), proposal.text())));
    item.setKind(
        switch (proposal.role()) {
          case KEYWORD -> CompletionItemKind.Keyword;
          case TYPE -> CompletionItemKind.Class;
          case FIELD -> CompletionItemKind.Field;
          case VARIABLE -> CompletionItemKind.Variable;
          case LABEL -> CompletionItemKind.Constant;
        });
    return item;
  }

  @Override
  public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>>
      definition(DefinitionParams params) {
    Path file = Workspace.pathOf(params.getTextDocument().getUri());
    return answer(
        params,
        (navigator, positions, offset) ->
            Either.forLeft(
                navigator.definition(offset).flatMap(place -> location(place, file)).stream()
                    .toList()));
  }

  private Optional<Location> location(Place place, Path from) {
    Optional<Path> file =
        place.line() > 0
            ? Optional.of(Path.of(place.file()))
            : ProjectClassPath.projectOf(from)
                .map(project -> project.resolve("src/main/java").resolve(place.file()))
                .filter(Files::isRegularFile);
    return file.map(
        each ->
            new Location(workspace.uriOf(each), new Positions(workspace.text(each)).range(place)));
  }

  @Override
  public CompletableFuture<Hover> hover(HoverParams params) {
    return answer(
        params,
        (navigator, positions, offset) ->
            navigator
                .describe(offset)
                .map(
                    said ->
                        new Hover(
                            new MarkupContent(
                                MarkupKind.PLAINTEXT, String.join("\n\n", said.paragraphs())),
                            positions.range(said.start(), said.end())))
                .orElse(null));
  }

  private <T> CompletableFuture<T> answer(TextDocumentPositionParams params, Question<T> question) {
    Path file = Workspace.pathOf(params.getTextDocument().getUri());
    Positions positions = new Positions(workspace.text(file));
    try {
      ClassLoader classes = classPath.loaderFor(file);
      Navigator navigator =
          new Navigator(
              workspace.edited(file),
              workspace.visibleFrom(file).stream().map(workspace::edited).toList(),
              classes);
      return CompletableFuture.completedFuture(
          question.ask(navigator, positions, positions.offset(params.getPosition())));
    } catch (IOException | LinkageError unreadableClasses) {
      return CompletableFuture.failedFuture(unreadableClasses);
    }
  }
}
