//! Headless Chromium, driven by its DevTools protocol over pipes, so that the page is tested as it is written.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(60);

pub struct Page {
    browser: Child,
    messages: Receiver<Value>,
    events: Vec<Value>,
    session: Option<Value>,
    folder: TempDir,
}

fn launch(folder: &TempDir) -> Child {
    let is_installed = |name: &&str| Command::new(name).arg("--version").output().is_ok();
    let name = ["chromium", "chromium-browser", "google-chrome"].into_iter().find(is_installed);
    let name = name.expect("the report's tests need chromium, chromium-browser or google-chrome on the PATH");
    // The protocol runs on descriptors 3 and 4. The sandbox does not start as root.
    Command::new("sh")
        .args(["-c", r#"exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh", name])
        .args(["--headless", "--no-sandbox", "--disable-gpu", "--remote-debugging-pipe", "--window-size=1200,900"])
        .args(["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND", "--disable-dev-shm-usage"])
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap()
}

impl Page {
    pub fn open(html: &str, has_scripts: bool) -> Self {
        let folder = TempDir::new().unwrap();
        let (mut browser, (sender, messages)) = (launch(&folder), channel());
        let replies = BufReader::new(browser.stdout.take().unwrap()).split(0).map_while(Result::ok);
        std::thread::spawn(move || {
            replies.filter_map(|bytes| serde_json::from_slice(&bytes).ok()).try_for_each(|reply| sender.send(reply))
        });
        let mut page = Self { browser, messages, events: Vec::new(), session: None, folder };
        let target = page.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        page.session =
            Some(page.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}))["sessionId"].take());
        page.call("Runtime.enable", json!({}));
        page.call("Log.enable", json!({}));
        page.call("Emulation.setScriptExecutionDisabled", json!({"value": !has_scripts}));
        let path = page.folder.path().join("report.html");
        std::fs::write(&path, html).unwrap();
        page.call("Page.navigate", json!({"url": format!("file://{}", path.display())}));
        let start = Instant::now();
        while page.eval("location.protocol == 'file:' && document.readyState == 'complete'") != true {
            assert!(start.elapsed() < PATIENCE, "the page does not load");
            std::thread::sleep(Duration::from_millis(50));
        }
        page
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        let mut request = json!({"id": 1, "method": method, "params": params});
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        self.browser.stdin.as_mut().unwrap().write_all(format!("{request}\0").as_bytes()).unwrap();
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).expect("Chromium does not answer");
            if message["id"] == 1 {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    pub fn eval(&mut self, expression: &str) -> Value {
        let mut reply = self.call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true}));
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    pub fn text(&mut self, selector: &str) -> String {
        self.eval(&format!("document.querySelector({selector:?}).textContent")).as_str().unwrap().to_owned()
    }

    pub fn count(&mut self, selector: &str) -> u64 {
        self.eval(&format!("document.querySelectorAll({selector:?}).length")).as_u64().unwrap()
    }

    pub fn click(&mut self, selector: &str) {
        let find = format!(
            "(it => (it.scrollIntoView({{block: 'center'}}), it.getBoundingClientRect().toJSON()))(document.querySelector({selector:?}))"
        );
        let area = self.eval(&find);
        let [x, y] = [["x", "width"], ["y", "height"]]
            .map(|[at, size]| area[at].as_f64().unwrap() + area[size].as_f64().unwrap() / 2.0);
        for kind in ["mousePressed", "mouseReleased"] {
            self.call(
                "Input.dispatchMouseEvent",
                json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1}),
            );
        }
    }

    pub fn press(&mut self, key: &str) {
        let text = if key == "Enter" { "\r" } else { "" };
        self.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key, "text": text}));
    }

    /// No exception, no breach of the content security policy and no failed load.
    pub fn assert_no_errors(&mut self) {
        self.eval("0");
        let is_error = |event: &&Value| {
            event["method"] == "Runtime.exceptionThrown" || event["params"]["entry"]["level"] == "error"
        };
        assert_eq!(self.events.iter().find(is_error), None);
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        // Chromium ends, with its helpers, when its pipe closes.
        drop(self.browser.stdin.take());
        while self.messages.recv_timeout(Duration::from_secs(5)).is_ok() {}
        drop(self.browser.kill());
        drop(self.browser.wait());
    }
}
