# The grammar on every example, the language server through VS Code's own protocol client, and
# the extension's linter, types and package.
./credence --version
export JAVA_OPTS=${BRIEF_RUNS:-}
cd editors/vscode
npm ci --ignore-scripts
npm run lint
npm test
npm run package
