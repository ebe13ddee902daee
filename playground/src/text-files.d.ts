// The bundler gives the text of these files.

declare module "*.ll" {
  const text: string;
  export default text;
}

declare module "*.lua" {
  const text: string;
  export default text;
}
