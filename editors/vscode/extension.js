// Starts `bogey lsp` for YAML files. The server does all the work.
const {workspace} = require("vscode");
const {LanguageClient} = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const server = {command: workspace.getConfiguration("bogey").get("path"), args: ["lsp"]};
  client = new LanguageClient("bogey", "Bogey", server, {documentSelector: [{scheme: "file", language: "yaml"}]});
  return client.start();
};

exports.deactivate = () => client?.stop();
