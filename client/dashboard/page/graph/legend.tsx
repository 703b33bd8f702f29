import type { ComponentChildren } from "preact";
import type { Scene } from "./scene";

function Key({ name, ink, children }: { name: string; ink: string; children: ComponentChildren }) {
  return (
    <li>
      <svg viewBox="0 0 22 14" aria-hidden="true" style={{ color: `var(--${ink})` }}>
        {children}
      </svg>
      {name}
    </li>
  );
}

const Line = ({ width, dash }: { width: number; dash?: string }) => (
  <path d="M1 7h20" stroke="currentColor" stroke-width={width} stroke-dasharray={dash} />
);

export function Legend({ scene }: { scene: Scene }) {
  return (
    <ul class="legend" aria-label="Legend">
      {scene.preview && (
        <Key name="What if" ink="preview">
          <Line width={2.4} dash="8 4" />
        </Key>
      )}
      <Key name="On time" ink="on-time">
        <Line width={1.4} />
      </Key>
      <Key name="Late, +minutes" ink="late">
        <Line width={2.1} />
      </Key>
      <Key name="15m or more" ink="very-late">
        <Line width={2.9} />
      </Key>
      <Key name="Timetable" ink="timetable">
        <Line width={1.2} />
      </Key>
      <Key name="Hold" ink="late">
        <Line width={6} />
      </Key>
      <Key name="Disturbance" ink="closure">
        <path
          d="M11 0l7.5 13h-15zM10 4.5v4.5h2v-4.5zM10 10v2h2v-2z"
          fill="currentColor"
          fill-rule="evenodd"
        />
      </Key>
      <Key name="Moved meet" ink="text">
        <path d="M4.5 3.5l3.5 3.5-3.5 3.5-3.5-3.5z" fill="none" stroke="currentColor" />
        <path d="M16 1.5l5.5 5.5-5.5 5.5-5.5-5.5z" fill="currentColor" />
      </Key>
      <Key name="Override" ink="text">
        <path d="M5.5 1.5h11v11h-11zM9 5v4h4v-4z" fill="currentColor" fill-rule="evenodd" />
      </Key>
      <Key name="Closed" ink="closure">
        <path
          d="M1.5 1.5h19v11h-19zM1.5 1.5l9.5 11 9.5-11M1.5 12.5l9.5-11 9.5 11"
          fill="none"
          stroke="currentColor"
        />
      </Key>
      <Key name="Double track" ink="muted">
        <path d="M0 0h22v14H0z" fill="var(--double-track)" />
        <path d="M9 0v14M13 0v14" stroke="currentColor" stroke-width="2" />
      </Key>
      {scene.day.railway.axes.length > 1 && (
        <Key name="Leaves this route" ink="on-time">
          <path
            d="M1 7h13a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0"
            fill="none"
            stroke="currentColor"
            stroke-width="1.4"
          />
        </Key>
      )}
      {scene.showsSafetyTimes && (
        <Key name="Safety time: following, meeting" ink="on-time">
          <path d="M1 1h20v12H1z" fill="currentColor" opacity="0.17" />
          <path d="M1 1h8v12H1z" fill="currentColor" opacity="0.22" />
        </Key>
      )}
    </ul>
  );
}
