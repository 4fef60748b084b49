import * as path from "node:path";

export interface ServerCommand {
  command: string;
  args: string[];
}

/** How to start the server. A relative path is taken from the workspace, and a bare name from PATH. */
export function serverCommand(setting: string, folder: string, javaHome?: string): ServerCommand {
  const file = path.resolve(folder, setting);
  if (setting.toLowerCase().endsWith(".jar")) {
    const java = javaHome ? path.join(javaHome, "bin", "java") : "java";
    return { command: java, args: ["-Xss8m", "-jar", file, "lsp"] };
  }
  return { command: path.basename(setting) === setting ? setting : file, args: ["lsp"] };
}
