/** Only scripts: another file that is named may be a log, which changes with every run. */
export const SCRIPT = /\.(?:[cm]?[jt]s|py|sh|jl|r|m|rb|pl|lua|wasm)$/i;
