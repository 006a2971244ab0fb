// Draws each chart as it comes near the screen, and all of them for the printer.
"use strict";
(() => {
  const PAPER_WIDTH = 680; // px, within the margins of A4
  const charts = [...document.querySelectorAll(".chart")];
  const axis = { automargin: true, gridcolor: "#e6eaee", zerolinecolor: "#b8c0c8", title: { standoff: 8 } };
  const template = {
    layout: {
      font: { family: "system-ui, sans-serif", size: 12, color: "#1d232a" },
      margin: { l: 50, r: 16, t: 48, b: 40 },
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
      hovermode: "closest",
      xaxis: axis,
      yaxis: axis,
    },
  };
  const config = {
    displaylogo: false,
    responsive: true,
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
  };

  function draw(chart, size) {
    const figure = JSON.parse(chart.nextElementSibling.textContent);
    const layout = { template, ...figure.layout, ...size };
    Plotly.newPlot(chart, figure.data, layout, { ...config, responsive: !size });
  }

  const watcher = new IntersectionObserver(
    (entries) => {
      for (const entry of entries.filter((each) => each.isIntersecting)) {
        watcher.unobserve(entry.target);
        draw(entry.target);
      }
    },
    { rootMargin: "1200px" },
  );
  charts.forEach((chart) => watcher.observe(chart));

  let wasOpen = new Map();
  addEventListener("beforeprint", () => {
    wasOpen = new Map([...document.querySelectorAll("details")].map((fold) => [fold, fold.open]));
    wasOpen.forEach((_, fold) => (fold.open = !fold.classList.contains("unprinted")));
    for (const chart of charts) {
      watcher.unobserve(chart);
      draw(chart, { width: PAPER_WIDTH, height: parseFloat(chart.style.height) });
    }
  });
  addEventListener("afterprint", () => {
    wasOpen.forEach((open, fold) => (fold.open = open));
    charts.forEach((chart) => watcher.observe(chart));
  });

  function openFold(hash) {
    const target = document.getElementById(hash.slice(1));
    if (target instanceof HTMLDetailsElement) target.open = true;
  }
  addEventListener("click", (event) => openFold(event.target.closest?.("a")?.hash ?? ""));
  openFold(location.hash);
})();
