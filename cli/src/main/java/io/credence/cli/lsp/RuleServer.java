package io.credence.cli.lsp;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.jspecify.annotations.Nullable;

/** The language server's life, from {@code initialize} to {@code exit}. */
public final class RuleServer implements LanguageServer {
  private final ProjectClassPath classPath = new ProjectClassPath();
  private final CompletableFuture<Integer> exit = new CompletableFuture<>();
  private final Documents documents;
  private @Nullable LanguageClient client;
  private volatile boolean shutDown;

  private RuleServer() {
    documents =
        new Documents(classPath, found -> Objects.requireNonNull(client).publishDiagnostics(found));
  }

  /**
   * Serves one editor until it says {@code exit}, or goes away.
   *
   * @return the exit code that the protocol asks for: 0 after a {@code shutdown}, and otherwise 1
   */
  public static int serve(InputStream in, OutputStream out, List<String> classPaths) {
    RuleServer server = new RuleServer();
    server.classPath.add(classPaths);
    Launcher<LanguageClient> launcher = LSPLauncher.createServerLauncher(server, in, out);
    server.client = launcher.getRemoteProxy();
    Future<Void> listening = launcher.startListening();
    Thread watch = new Thread(() -> server.exitAfter(listening), "end of input");
    watch.setDaemon(true);
    watch.start();
    int code = server.exit.join();
    server.documents.stop();
    return code;
  }

  private void exitAfter(Future<Void> listening) {
    try {
      listening.get();
    } catch (InterruptedException | ExecutionException broken) {
      shutDown = false;
    }
    exit();
  }

  /** The option {@code classpath} is a list of entries, as for {@code --classpath}. */
  @Override
  public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
    if (params.getInitializationOptions() instanceof JsonObject options
        && options.has("classpath")) {
      JsonElement given = options.get("classpath");
      for (JsonElement entry : given.isJsonArray() ? given.getAsJsonArray() : List.of(given)) {
        classPath.add(entry.isJsonPrimitive() ? List.of(entry.getAsString()) : List.of());
      }
    }
    ServerCapabilities capabilities = new ServerCapabilities();
    capabilities.setTextDocumentSync(TextDocumentSyncKind.Full);
    capabilities.setCompletionProvider(new CompletionOptions(false, List.of(".", "$")));
    capabilities.setDefinitionProvider(true);
    capabilities.setHoverProvider(true);
    return CompletableFuture.completedFuture(
        new InitializeResult(capabilities, new ServerInfo("credence")));
  }

  @Override
  public CompletableFuture<Object> shutdown() {
    shutDown = true;
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public void exit() {
    exit.complete(shutDown ? 0 : 1);
  }

  @Override
  public void setTrace(SetTraceParams params) {
    // The server keeps no trace.
  }

  @Override
  public TextDocumentService getTextDocumentService() {
    return documents;
  }

  @Override
  public WorkspaceService getWorkspaceService() {
    return new WorkspaceService() {
      @Override
      public void didChangeConfiguration(DidChangeConfigurationParams params) {
        // The one setting is read at the start.
      }

      @Override
      public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
        params.getChanges().stream()
            .limit(1)
            .forEach(change -> documents.checkSoon(change.getUri()));
      }
    };
  }
}
