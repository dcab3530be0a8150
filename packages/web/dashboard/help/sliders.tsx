import { Group, NativeSelect, Pill, Slider, Stack, Text } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { type Control, type Form, sayChange, settingOf } from "./controls.ts";

interface SlidersProps {
  readonly changes: readonly string[];
  onChange(changes: readonly string[]): void;
}

function ControlSlider({ control, changes, onChange }: SlidersProps & { control: Control }): ReactNode {
  const { name, forms } = control;
  const setting = settingOf(control, changes);
  const [pickedLabel, pick] = useState<string>();
  // The address takes only where the slider comes to rest: browsers limit how often it may change.
  const [dragged, setDragged] = useState<number>();
  const form = setting?.form ?? forms.find(({ label }) => label === pickedLabel) ?? forms[0];
  const value = dragged ?? setting?.value ?? 0;
  const set = (next: Form, amount: number): void => {
    pick(next.label);
    setDragged(undefined);
    onChange([
      ...changes.filter((change) => change !== setting?.change),
      ...(amount === 0 ? [] : [next.write(amount)]),
    ]);
  };
  const at = (amount: number): number => (100 * (amount - form.min)) / (form.max - form.min);
  const switchTo = (next: Form): void =>
    set(next, next.step === form.step && value >= next.min && value <= next.max ? value : 0);
  return (
    <div className="control">
      <Text size="sm" fw={540}>
        {name}
      </Text>
      {forms.length > 1 && (
        <NativeSelect
          size="xs"
          variant="filled"
          style={{ gridArea: "form" }}
          aria-label={`${name}: how or when`}
          data={forms.map(({ label }) => label)}
          value={form.label}
          onChange={({ target }) => switchTo(forms[target.selectedIndex])}
        />
      )}
      <Text style={{ gridArea: "value" }} size="sm" fw={value ? 620 : 400} c={value ? "var(--accent)" : "dimmed"}>
        {value ? form.show(value) : "As today"}
      </Text>
      <Slider
        style={{ gridArea: "slider", width: "100%" }}
        size="sm"
        thumbSize={16}
        vars={() => ({ root: { "--slider-color": value ? "var(--accent)" : "var(--neutral)" } })}
        styles={{ bar: { insetInlineStart: `${at(Math.min(0, value))}%`, width: `${Math.abs(at(value) - at(0))}%` } }}
        label={null}
        thumbLabel={name}
        thumbProps={{ "aria-valuetext": value ? form.say(value) : "As today" }}
        min={form.min}
        max={form.max}
        step={form.step}
        value={value}
        onChange={setDragged}
        onChangeEnd={(amount) => set(form, amount)}
      />
    </div>
  );
}

export function Sliders({ controls, changes, onChange }: SlidersProps & { controls: readonly Control[] }): ReactNode {
  const others = changes.filter((change) => !sayChange(controls, change));
  return (
    <Stack gap={12}>
      {controls.map((control) => (
        <ControlSlider key={control.name} control={control} changes={changes} onChange={onChange} />
      ))}
      {others.length > 0 && (
        <Group gap={6}>
          {others.map((change) => (
            <Pill
              key={change}
              withRemoveButton
              removeButtonProps={{ "aria-label": `Remove ${change}`, "aria-hidden": false, tabIndex: 0 }}
              onRemove={() => onChange(changes.filter((other) => other !== change))}
            >
              {change}
            </Pill>
          ))}
        </Group>
      )}
    </Stack>
  );
}
