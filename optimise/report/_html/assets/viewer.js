// The model: in WebGL on the screen, and as a flat SVG on paper or where there is no WebGL.
"use strict";
(() => {
  const root = document.querySelector(".viewer");
  if (!root) return;
  const [form, caption, plot, still] = ["controls", "caption", "plot", "still"].map((name) =>
    root.querySelector(`.viewer-${name}`),
  );
  const INK = "#1d232a", GHOST = "#7b848e40", AXES = "#7b848e";
  const SYMBOLS = { fixed: ["square", "■"], pinned: ["diamond", "◆"], other: ["circle-open", "○"] };
  const MANY = 400; // members, beyond which lines and marks are finer
  const XYZ = [0, 1, 2];
  let model, box, view, medium;

  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const cross = (a, b) => XYZ.map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
  const unit = (a) => a.map((value) => value / Math.hypot(...a));
  const named = ([x, y, z]) => ({ x, y, z });
  const listed = ({ x, y, z }) => [x, y, z];
  const range = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const straight = (design) => design.ends.map((ends) => [ends.slice(0, 3), ends.slice(3)]);
  const middle = (line) => XYZ.map((i) => (line[(line.length - 1) >> 1][i] + line[line.length >> 1][i]) / 2);

  // One box holds both designs, so that neither moves on a switch.
  function load() {
    if (model) return;
    model = JSON.parse(root.querySelector("script").textContent);
    const points = Object.values(model.designs).flatMap(straight).flat();
    const ranges = XYZ.map((i) => range(points.map((point) => point[i])));
    const sizes = ranges.map(([low, high]) => high - low);
    const diagonal = Math.hypot(...sizes);
    // The axis to look along. A level floor is seen aslant, since it sags out of its plane.
    const flat = { yz: 0, xz: 1, xy: 2 }[model.plane] ?? [1, 0].find((i) => sizes[i] < 1e-6 * diagonal);
    box = { points, ranges, diagonal, flat };
    view = firstView();
  }

  // In plotly's parallel projection the picture is two units high; `zoom` is units per diagonal.
  function firstView() {
    const eye = [[2, 0, 0], [0, -2, 0], [0, 0, 2]][box.flat] ?? [-1.05, -1.6, 0.85];
    const up = box.flat === 2 ? [0, 1, 0] : [0, 0, 1];
    const camera = { eye: named(eye), up: named(up), center: named([0, 0, 0]) };
    const centre = box.ranges.map(([low, high]) => (low + high) / 2);
    const points = [...box.points, ...triad().flat()];
    const [wide, high] = screenAxes(camera).map((axis) => {
      const reach = range(points.map((point) => Math.abs(dot(point, axis) - dot(centre, axis))))[1];
      return reach / box.diagonal + (box.flat === undefined ? 0.025 : 0.07);
    });
    return { camera, zoom: Math.min(1 / high, (plot.clientWidth / plot.clientHeight || 1) / wide) };
  }

  // To the right, upwards and towards the eye.
  function screenAxes({ eye, center, up }) {
    const near = unit(XYZ.map((i) => listed(eye)[i] - listed(center)[i]));
    const across = cross(listed(up), near);
    const right = Math.hypot(...across) > 1e-9 ? unit(across) : [1, 0, 0];
    return [right, cross(near, right), near];
  }

  function triad() {
    const size = 0.04 * box.diagonal;
    const [[west], [south, north], [ground]] = box.ranges;
    const y = box.flat === undefined ? north : south - (box.flat === 0) * 2 * size;
    const origin = [west - (box.flat !== 0) * 2 * size, y, ground];
    return XYZ.map((axis) => [origin, origin.map((value, i) => value + (i === axis) * size)]);
  }

  function deformed(design, { moves, step }) {
    let next = 0;
    return design.stations.map((stations, member) => {
      const ends = design.ends[member];
      return stations.map((t) => XYZ.map((i) => ends[i] + t * (ends[i + 3] - ends[i]) + step * moves[next++]));
    });
  }

  // What the controls ask for, as lines and marks that either medium can draw.
  function scene() {
    const asked = { design: "subject", ...Object.fromEntries(new FormData(form)) };
    const design = model.designs[asked.design];
    const shape = design.shapes[asked.shape];
    const missing = asked.shape === "none" ? "" : "This shape is not given for this design.";
    caption.textContent = `${design.caption} ${shape?.caption ?? missing}`.trim();
    for (const key of root.querySelectorAll("[data-colour]")) {
      key.hidden = key.dataset.colour !== asked.colour || (key.dataset.of ?? asked.design) !== asked.design;
    }
    const failing = new Set(design.failing);
    const weight = design.ends.length > MANY ? 0.55 : 1;
    const members = (shape ? deformed(design, shape) : straight(design)).map((line, i) => ({
      line,
      colour: design.colours[asked.colour][i],
      hover: design.hover[i],
      fails: failing.has(i),
    }));
    const axes = triad().map((line, i) => ({ line, name: "xyz"[i] })).filter((_, i) => i !== box.flat);
    const ghost = shape ? straight(design) : [];
    return { key: asked.design, members, ghost, axes, weight, supports: design.supports };
  }

  function trace(points, rest) {
    const [x, y, z] = XYZ.map((i) => points.map((point) => point && point[i]));
    return { type: "scatter3d", x, y, z, hoverinfo: rest.hovertext ? "text" : "skip", ...rest };
  }

  function memberTrace(members, width) {
    const perPoint = (value) => members.flatMap((each) => Array(each.line.length + 1).fill(value(each)));
    return trace(members.flatMap(({ line }) => [...line, null]), {
      mode: "lines",
      line: { width, color: perPoint((each) => each.colour) },
      hovertext: perPoint((each) => hoverText(each.hover)),
    });
  }

  const hoverText = ([name, ...rest]) => [`<b>${name}</b>`, ...rest].join("<br>");

  function drawWebGl({ members, ghost, axes, weight, supports }) {
    const failing = members.filter((each) => each.fails);
    const plain = (lines, opacity) =>
      trace(lines.flatMap((line) => [...line, null]), { mode: "lines", opacity, line: { color: AXES, width: 2 } });
    const traces = [
      plain(ghost, 0.3 * weight),
      plain(axes.map(({ line }) => line), 1),
      trace(axes.map(({ line }) => line[1]), { mode: "text", text: axes.map(({ name }) => name), textfont: { color: AXES } }),
      memberTrace(members.filter((each) => !each.fails), 7 * weight),
      memberTrace(failing, 11 * weight),
      trace(failing.map(({ line }) => middle(line)), {
        mode: "markers",
        marker: { size: 8 * weight, color: model.fails },
        hovertext: failing.map(({ hover }) => hoverText(hover)),
      }),
      trace(supports.map(({ at }) => at), {
        mode: "markers",
        marker: { symbol: supports.map(({ kind }) => SYMBOLS[kind][0]), size: 6 * weight, color: INK },
        hovertext: supports.map(({ hover }) => hoverText(hover)),
      }),
    ];
    // A cube twice the diagonal wide keeps proportions true, and clips no shape.
    const [xaxis, yaxis, zaxis] = box.ranges.map(([low, high]) => ({
      visible: false,
      showspikes: false,
      range: [-1, 1].map((side) => (low + high) / 2 + side * box.diagonal),
    }));
    const layout = {
      margin: { l: 0, r: 0, t: 0, b: 0 },
      showlegend: false,
      hoverlabel: { bgcolor: "#fff", bordercolor: AXES, align: "left", font: { color: INK, family: "system-ui, sans-serif" } },
      scene: {
        ...{ xaxis, yaxis, zaxis },
        dragmode: box.flat === 2 ? "orbit" : "turntable",
        aspectmode: "manual",
        aspectratio: named(Array(3).fill(2 * view.zoom)),
        camera: { ...structuredClone(view.camera), projection: { type: "orthographic" } },
      },
    };
    const config = { displayModeBar: false, responsive: true };
    return Plotly.react(plot, traces.filter((each) => each.x.length), layout, config);
  }

  function drawSvg({ members, ghost, axes, weight, supports }) {
    const [WIDTH, HEIGHT, MARGIN] = [900, 700, 24];
    const [right, up, near] = screenAxes(view.camera);
    const points = [...box.points, ...[...members, ...axes].flatMap(({ line }) => line)];
    const [[left, far], [bottom, top]] = [right, up].map((axis) => range(points.map((point) => dot(point, axis))));
    const scale = Math.min(WIDTH / (far - left), HEIGHT / (top - bottom));
    const place = (point) =>
      [WIDTH / 2 + scale * (dot(point, right) - (left + far) / 2), scale * (top - dot(point, up))].map((value) => value.toFixed(1));

    function element(tag, attributes, text, hover) {
      const made = document.createElementNS(still.namespaceURI, tag);
      Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
      made.textContent = text;
      if (hover) made.append(element("title", {}, unescaped(hover.join("\n"))));
      return made;
    }
    const path = (line, stroke, width, hover) =>
      element("polyline", { points: line.map(place).join(" "), stroke, "stroke-width": width }, "", hover);
    function mark(point, text, fill, size, hover) {
      const [x, y] = place(point);
      return element("text", { x, y, fill, "font-size": 16 * size }, text, hover);
    }
    const depth = ({ line }) => dot(middle(line), near);
    const sorted = [...members].sort((a, b) => a.fails - b.fails || depth(a) - depth(b));
    still.setAttribute("viewBox", [-MARGIN, -MARGIN, WIDTH + 2 * MARGIN, scale * (top - bottom) + 2 * MARGIN].join(" "));
    still.replaceChildren(
      ...ghost.map((line) => path(line, GHOST, 1)),
      ...axes.flatMap(({ line: [from, to], name }) => [
        path([from, to], AXES, 1),
        mark(XYZ.map((i) => 1.25 * to[i] - 0.25 * from[i]), name, AXES, 0.8),
      ]),
      ...sorted.map(({ line, colour, fails, hover }) => path(line, colour, (fails ? 5 : 3) * weight ** 1.4, hover)),
      ...sorted.filter(({ fails }) => fails).map(({ line, hover }) => mark(middle(line), "●", model.fails, 1.1 * weight, hover)),
      ...supports.map(({ at, kind, hover }) => mark(at, SYMBOLS[kind][1], INK, weight, hover)),
    );
  }

  // The labels come escaped for plotly.
  const unescaped = (text) => text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");

  function hasWebGl() {
    const context = document.createElement("canvas").getContext("webgl");
    context?.getExtension("WEBGL_lose_context")?.loseContext();
    return Boolean(context);
  }

  function keepView(change) {
    view = {
      camera: change["scene.camera"] ?? view.camera,
      zoom: change["scene.aspectratio"] ? change["scene.aspectratio"].x / 2 : view.zoom,
    };
  }

  async function draw() {
    load();
    const isFirst = !medium;
    medium ??= hasWebGl() ? "webgl" : "svg";
    const shown = scene();
    if (medium === "svg") drawSvg(shown);
    else await drawWebGl(shown);
    if (isFirst && medium === "webgl") ["plotly_relayout", "plotly_relayouting"].forEach((name) => plot.on(name, keepView));
    Object.assign(root.dataset, { drawn: medium, design: shown.key });
  }

  const watcher = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      watcher.disconnect();
      draw();
    },
    { rootMargin: "300px" },
  );
  watcher.observe(root);
  form.addEventListener("change", draw);
  root.querySelector(".viewer-reset").addEventListener("click", () => {
    load();
    view = firstView();
    draw();
  });
  addEventListener("beforeprint", () => {
    load();
    drawSvg(scene());
  });

  // The wheel scrolls the page until the reader clicks on the model.
  let zooms = false;
  plot.addEventListener("pointerdown", () => (zooms = true), true);
  plot.addEventListener("pointerleave", () => (zooms = false));
  plot.addEventListener("wheel", (event) => zooms || event.stopPropagation(), { capture: true, passive: true });
})();
