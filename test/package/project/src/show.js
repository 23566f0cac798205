export function show(figures, worker) {
  document.querySelector("#page").textContent = figures;
  worker.onmessage = ({ data }) => (document.querySelector("#worker").textContent = data);
}
