// Each module says that it ran, so that a page shows what loaded and in which order.
export function record(name) {
  const item = document.createElement("li");
  item.textContent = name;
  document.querySelector("#ran").append(item);
}

record("shared");
