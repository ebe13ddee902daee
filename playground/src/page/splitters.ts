// The bars between the panes, which move by pointer or by the arrow keys.

const LEAST = 15;
const MOST = 85;
const STEP = 4;

function setUp(bar: HTMLElement, panes: HTMLElement): void {
  const isVertical = bar.ariaOrientation === "vertical";
  const moveTo = (percent: number): void => {
    const share = Math.round(Math.min(MOST, Math.max(LEAST, percent)));
    bar.ariaValueNow = String(share);
    panes.style.setProperty("--share", `${share}%`);
  };
  moveTo(Number(bar.ariaValueNow));
  bar.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    bar.setPointerCapture(event.pointerId);
  });
  bar.addEventListener("pointermove", (event) => {
    if (!bar.hasPointerCapture(event.pointerId)) return;
    const box = panes.getBoundingClientRect();
    moveTo(100 * (isVertical ? (event.clientX - box.left) / box.width : (event.clientY - box.top) / box.height));
  });
  bar.addEventListener("keydown", (event) => {
    const direction = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (direction !== undefined) moveTo(Number(bar.ariaValueNow) + direction * STEP);
  });
}

export function setUpSplitters(): void {
  for (const bar of document.querySelectorAll<HTMLElement>("[role=separator]")) {
    if (bar.parentElement !== null) setUp(bar, bar.parentElement);
  }
}
