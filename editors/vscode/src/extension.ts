import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { serverCommand } from "./command";

/** The files whose change can alter what the server says of an open one. */
const WATCHED = "**/{*.udrl,*.drl,*.dsl,*.dslr,*.drl.csv,*.drl.xlsx,*.class,credence.classpath}";

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const watcher = vscode.workspace.createFileSystemWatcher(WATCHED);
  context.subscriptions.push(
    watcher,
    vscode.workspace.onDidGrantWorkspaceTrust(() => restart(watcher)),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("credence")) {
        await restart(watcher);
      }
    }),
  );
  await restart(watcher);
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  if (old?.isRunning()) {
    await old.stop();
  }
}

async function restart(watcher: vscode.FileSystemWatcher): Promise<void> {
  await deactivate();
  // The server loads the project's classes, which may run their code.
  if (!vscode.workspace.isTrusted) {
    return;
  }
  const settings = vscode.workspace.getConfiguration("credence");
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? process.cwd();
  const server = serverCommand(settings.get("command", "credence"), folder, process.env.JAVA_HOME);
  client = new LanguageClient(
    "credence",
    "Credence",
    { ...server, options: { cwd: folder } },
    {
      documentSelector: [
        { scheme: "file", language: "udrl" },
        { scheme: "untitled", language: "udrl" },
      ],
      initializationOptions: { classpath: settings.get<string[]>("classpath", []) },
      synchronize: { fileEvents: watcher },
    },
  );
  try {
    await client.start();
  } catch {
    void vscode.window.showErrorMessage(
      `Credence could not start "${server.command}". Set credence.command to the credence script, or to credence.jar.`,
    );
  }
}
