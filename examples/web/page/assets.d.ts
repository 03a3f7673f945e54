// The bundler gives these files as text.
declare module "*.txt" {
  const text: string;
  export default text;
}
declare module "*.types" {
  const text: string;
  export default text;
}
declare module "*.fsa" {
  const text: string;
  export default text;
}
declare module "*.scm" {
  const text: string;
  export default text;
}
declare module "*.scr" {
  const text: string;
  export default text;
}
declare module "*.ctx" {
  const text: string;
  export default text;
}
