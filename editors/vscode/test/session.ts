import { type ChildProcess, spawn } from "node:child_process";
import * as path from "node:path";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node";
import { serverCommand } from "../src/command";

export const ROOT = path.resolve("../..");

/** The real server, started as the extension starts it, behind the connection that VS Code uses. */
export class Session {
  readonly connection: lsp.ProtocolConnection;
  private readonly server: ChildProcess;
  private readonly waiting = new Map<string, (found: lsp.PublishDiagnosticsParams) => void>();
  private readonly texts = new Map<string, string>();
  private version = 0;

  constructor() {
    const { command, args } = serverCommand(process.env.CREDENCE ?? "./credence", ROOT);
    const server = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"] });
    this.server = server;
    this.connection = lsp.createProtocolConnection(server.stdout, server.stdin);
    this.connection.onNotification(lsp.PublishDiagnosticsNotification.type, (found) =>
      this.waiting.get(found.uri)?.(found),
    );
    this.connection.listen();
  }

  async start(classpath: string[] = []): Promise<void> {
    await this.connection.sendRequest(lsp.InitializeRequest.type, {
      processId: process.pid,
      rootUri: null,
      capabilities: {},
      initializationOptions: { classpath },
    });
    await this.connection.sendNotification(lsp.InitializedNotification.type, {});
  }

  /** Opens or changes a file, and gives the diagnostics of this very version. */
  async type(file: string, text: string): Promise<lsp.Diagnostic[]> {
    const uri = uriOf(file);
    const version = ++this.version;
    const published = this.next(file, (found) => found.version === version);
    await (this.texts.has(uri)
      ? this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        })
      : this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
          textDocument: { uri, version, languageId: "udrl", text },
        }));
    this.texts.set(uri, text);
    return published;
  }

  /** Closes a file, and gives what is then left of its diagnostics. */
  async close(file: string): Promise<lsp.Diagnostic[]> {
    const published = this.next(file, (found) => found.version === undefined);
    const textDocument = { uri: uriOf(file) };
    this.texts.delete(textDocument.uri);
    await this.connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument });
    return published;
  }

  next(file: string, wanted: (found: lsp.PublishDiagnosticsParams) => boolean): Promise<lsp.Diagnostic[]> {
    return new Promise((resolve) => {
      this.waiting.set(uriOf(file), (found) => {
        if (wanted(found)) {
          resolve(found.diagnostics);
        }
      });
    });
  }

  /** The position just after the first such text in an open file. */
  after(file: string, part: string): lsp.TextDocumentPositionParams {
    const text = this.texts.get(uriOf(file)) ?? "";
    const lines = text.slice(0, text.indexOf(part) + part.length).split("\n");
    const position = { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
    return { textDocument: { uri: uriOf(file) }, position };
  }

  /** Ends the server in the protocol's way, and gives its exit code. */
  async stop(): Promise<number | null> {
    const code = new Promise<number | null>((resolve) => this.server.on("exit", resolve));
    await this.connection.sendRequest(lsp.ShutdownRequest.type);
    await this.connection.sendNotification(lsp.ExitNotification.type);
    return code.finally(() => this.connection.dispose());
  }
}

export function uriOf(file: string): string {
  return file.startsWith("untitled:") ? file : pathToFileURL(file).href;
}
