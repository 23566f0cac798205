/** The build gives a table's text. */
declare module "*.csv" {
  const text: string;
  export default text;
}
